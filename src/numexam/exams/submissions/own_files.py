"""Our own output, which a search through a folder must not take for students' answers."""

from pathlib import Path

from numexam.exams.staging import KEPT, written_files


def own_files(folder: Path) -> set[str]:
    """The names in this folder that hold papers, keys or marks. The last two look like tables of answers."""
    if folder.name == "private" and (folder / "exam.json").is_file():
        return {child.name for child in folder.iterdir() if not child.match("entry*.xlsx")}
    if folder.name == "handout":
        in_handout = (Path(name) for name in written_files(folder.parent) if name.startswith("handout/"))
        return {path.name for path in in_handout if path.suffix != ".txt"}
    written = written_files(folder)
    if "results.json" in written:
        return {KEPT, *(name.partition("/")[0] for name in written)} - {"handout", "private"}
    return {KEPT} if written else set()
