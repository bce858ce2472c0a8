"""From a build folder to the file that a platform imports."""

from dataclasses import dataclass
from pathlib import Path

from numexam.errors import InputError, did_you_mean
from numexam.exams.builds.files import HANDOUT
from numexam.exams.builds.folder import Build, open_build
from numexam.exams.notices import Notice, NoticeKind, tagged
from numexam.exams.staging import write_file
from numexam.exams.workers import Progress, Workers
from numexam.platforms.gradescope.packing import gradescope_zip
from numexam.platforms.quizzes.canvas import canvas_qti
from numexam.platforms.quizzes.moodle import moodle_xml

SUFFIXES = {"moodle-xml": ".xml", "canvas-qti": ".zip", "gradescope": ".zip"}
_LARGE_UPLOAD = 20  # MB


@dataclass(frozen=True, slots=True)
class Exported:
    path: Path
    summary: str
    next_step: str
    notices: list[Notice]


def export(
    folder: Path | str,
    target: str,
    path: Path | str,
    *,
    variants: int | None = None,
    each_part: bool = False,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Exported:
    """Write the file whole or not at all. Raises InputError."""
    path, workers = Path(path), Workers(jobs, None, progress)
    _check_options(target, variants, each_part)
    build = open_build(folder)
    _check_path(path, target, build)
    if target == "moodle-xml":
        package = moodle_xml(build, variants, workers)
    elif target == "canvas-qti":
        package = canvas_qti(build, variants, each_part, workers)
    else:
        package = gradescope_zip(build)
    write_file(path, package.content)
    notices = list(package.notices)
    if (megabytes := len(package.content) // 10**6) >= _LARGE_UPLOAD and target != "gradescope":
        notices.append(f"The file has {megabytes} MB. If your site refuses that, take fewer --variants.")
    return Exported(path, package.summary, package.next_step, tagged(NoticeKind.OUTPUT, notices))


def _check_options(target: str, variants: int | None, each_part: bool) -> None:
    if target not in SUFFIXES:
        whole = [name for name in SUFFIXES if target and name.startswith(target.lower())]
        raise InputError(f"--to: there is no format '{target}'.{did_you_mean([*whole, target][0], SUFFIXES)}")
    if variants is not None and variants < 1:
        raise InputError(f"--variants: {variants} is too few. Give 1 or more.")
    if variants is not None and target == "gradescope":
        raise InputError("--variants: Gradescope needs every student's exam. Leave the option out.")
    if each_part and target != "canvas-qti":
        raise InputError(f"--each-part is for canvas-qti; {target} always has every part. Leave it out.")


def _check_path(path: Path, target: str, build: Build) -> None:
    """The suffix also keeps a slip of the hand from overwriting an exam file or a roster."""
    if path.suffix.lower() != SUFFIXES[target] and not path.is_dir():
        raise InputError(f"{path}: the name of a {target} file must end in {SUFFIXES[target]}.")
    if path.resolve().is_relative_to((build.folder / HANDOUT).resolve()):
        raise InputError(f"{path}: the file holds the keys, so it cannot lie among the handouts.")
