"""Writing a folder whole or not at all, without destroying anything that a person put there.

Files are first written to a hidden work folder. A new folder then appears by one rename. In a used
folder a journal is written before the first file moves: an error moves everything back, and after a kill
the next command finishes the moves. A list of checksums tells our files from all others.
"""

import hashlib
import json
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path, PurePosixPath

from filelock import FileLock, Timeout

from numexam.errors import InputError
from numexam.exams.notices import Notice, NoticeKind

CHECKSUMS = ".numexam-files.json"
WORK = ".numexam-work"
KEPT = "kept"


class Staging:
    """The next state of a folder. Names are relative to it, with forward slashes."""

    def __init__(self, folder: Path, work: Path) -> None:
        self.folder = folder
        self.kept: dict[str, str] = {}  # where each changed or foreign file went that was in the way
        self._work = work
        self._new = work / "new"
        self._new.mkdir()
        self._ours = written_files(folder)
        self._stale: set[str] = set()

    def path(self, name: str) -> Path:
        """Where to write the file that will become `name`."""
        path = self._new / _inside(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def write(self, name: str, content: bytes | str) -> None:
        self.path(name).write_bytes(content.encode() if isinstance(content, str) else content)

    def current(self, name: str) -> Path:
        """The file as it will be: the staged one, else the one in the folder."""
        return self._new / name if (self._new / name).exists() else self.folder / name

    def will_hold(self, name: str) -> bool:
        return (self._new / name).exists() or (name not in self._stale and (self.folder / name).exists())

    def is_foreign(self, name: str) -> bool:
        """Whether something lies there that we did not write, or that was changed since."""
        path = self.folder / name
        return path.exists() and not (path.is_file() and _checksum(path) == self._ours.get(name))

    def is_unchanged(self, name: str) -> bool:
        """Whether the staged file is the one that we wrote last time."""
        return _checksum(self._new / name) == self._ours.get(name)

    def retire(self, is_stale: Callable[[str], bool]) -> list[str]:
        """Remove those of our earlier files, unless they are written anew. Returns those not staged yet."""
        stale = list(filter(is_stale, self._ours))
        self._stale.update(stale)
        return [name for name in stale if (self.folder / name).exists() and not (self._new / name).exists()]

    def _commit(self) -> None:
        staged = {
            path.relative_to(self._new).as_posix(): _checksum(path)
            for path in sorted(self._new.rglob("*"))
            if path.is_file()
        }
        ours = {name: checksum for name, checksum in self._ours.items() if name not in self._stale} | staged
        self.write(CHECKSUMS, json.dumps(ours, indent=0, sort_keys=True))
        _flush([self._new / name for name in (*staged, CHECKSUMS)])
        if not self.folder.exists():
            self.folder.parent.mkdir(parents=True, exist_ok=True)
            self._new.rename(self.folder)
            return
        moves = self._moves(staged)
        journal = self._work / "journal.part"
        journal.write_text(json.dumps(moves), encoding="utf-8")
        _flush([journal])
        journal = journal.replace(self._work / "journal")
        try:
            _move(self.folder, moves)
        except BaseException:
            _move(self.folder, [(target, source) for source, target in reversed(moves)])
            journal.unlink()
            raise
        journal.unlink()
        for parent in {(self.folder / name).parent for name in self._stale} - {self.folder}:
            with suppress(OSError):  # it still holds something
                parent.rmdir()

    def _moves(self, staged: dict[str, str]) -> list[tuple[str, str]]:
        moves = []
        for name in (*sorted(self._stale - staged.keys()), *staged, CHECKSUMS):
            path = self.folder / name
            if path.is_dir():
                raise InputError(f"{path}: a folder lies where a file must go. Move it away.")
            if path.exists():
                if name == CHECKSUMS or _checksum(path) in (self._ours.get(name), staged.get(name)):
                    moves.append((name, f"{WORK}/old/{name}"))
                else:
                    self.kept[name] = self._free_name(PurePosixPath(KEPT, name))
                    moves.append((name, self.kept[name]))
            if name in staged or name == CHECKSUMS:
                moves.append((f"{WORK}/new/{name}", name))
        return moves

    def _free_name(self, wanted: PurePosixPath) -> str:
        names = (str(wanted.with_stem(f"{wanted.stem}-{number}")) for number in count(1))
        return next(name for name in names if not (self.folder / name).exists())

    @property
    def notices(self) -> list[Notice]:
        return [
            Notice(NoticeKind.OUTPUT, str(self.folder / name), f"your version is kept as {self.folder / to}.")
            for name, to in self.kept.items()
        ]


@contextmanager
def staged(folder: Path) -> Iterator[Staging]:
    """Apply what the block stages to the folder, unless the block raises."""
    try:
        if file := next(filter(Path.is_file, (folder, *folder.parents)), None):
            raise InputError(f"{file} is a file. Name a folder for the output.")
        with _locked(folder) as work:
            staging = Staging(folder, work)
            yield staging
            staging._commit()
    except OSError as error:
        raise InputError(_cannot_write(folder, error)) from error


def finish_interrupted(folder: Path) -> None:
    """Complete the moves of a command that was killed in the midst of them."""
    if (folder / WORK / "journal").exists():
        try:
            with _locked(folder):
                pass
        except OSError as error:
            raise InputError(_cannot_write(folder, error)) from error


def write_file(path: Path, content: bytes) -> None:
    """Replace one file, whole or not at all."""
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name a file for the output.")
    part = path.parent / f".{path.name}.{os.getpid()}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        part.write_bytes(content)
        _flush([part])
        part.replace(path)
    except OSError as error:
        raise InputError(_cannot_write(path, error)) from error
    finally:
        with suppress(OSError):
            part.unlink()


def _cannot_write(path: Path, error: OSError) -> str:
    cause = error.strerror or str(error)
    if isinstance(error, PermissionError):
        remedy = "Close any program that has one of its files open, and check that you may write there."
    elif isinstance(error, FileNotFoundError) and error.filename:
        cause, remedy = f"{error.filename} is missing", "Restore it, and try again."
    else:
        remedy = "Make room on the disk, or name another place."
    return f"Cannot write {path}: {cause}. Nothing was changed. {remedy}"


@contextmanager
def _locked(folder: Path) -> Iterator[Path]:
    """An empty work folder on the same disk, which no other command is using."""
    home = next(place for place in (folder, *folder.absolute().parents) if place.exists())
    work = home / (WORK if home == folder else f"{WORK}-{folder.name}")
    work.mkdir(exist_ok=True)
    lock = FileLock(work / "lock", timeout=0)
    try:
        lock.acquire()
    except Timeout:
        raise InputError(f"Another numexam command is writing {folder}. Wait until it ends.") from None
    try:
        if (work / "journal").exists():
            _move(folder, json.loads((work / "journal").read_text(encoding="utf-8")))
            (work / "journal").unlink()
        _clear(work)
        yield work
    finally:
        unfinished = (work / "journal").exists()
        if not unfinished:
            _clear(work)
        lock.release()
        if not unfinished:
            shutil.rmtree(work, ignore_errors=True)


def _clear(work: Path) -> None:
    for name in ("new", "old"):
        shutil.rmtree(work / name, ignore_errors=True)


def _move(folder: Path, moves: list[tuple[str, str]]) -> None:
    """Make the moves that are not made yet. None overwrites, so the list can be run again."""
    for source, target in moves:
        old, new = folder / _inside(source), folder / _inside(target)
        if old.exists() and not new.exists():
            new.parent.mkdir(parents=True, exist_ok=True)
            old.rename(new)


def _inside(name: str) -> str:
    if Path(name).anchor or ".." in Path(name).parts:
        raise InputError(f"'{name}' would lead out of the output folder.")
    return name


def _flush(paths: list[Path]) -> None:
    """Some file systems report a full disk only now."""
    for path in paths:
        with path.open("rb+") as file:
            os.fsync(file.fileno())


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:24]


def written_files(folder: Path) -> dict[str, str]:
    """Our files with their checksums. Without a readable list there are none, which is the safe side."""
    try:
        listed = json.loads((folder / CHECKSUMS).read_text(encoding="utf-8"))
        return {_inside(name): str(checksum) for name, checksum in listed.items()}
    except (OSError, ValueError, AttributeError):
        return {}
