"""Every file under the given paths, through folders and ZIP archives. Nothing is unpacked to disk."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from numexam.errors import InputError
from numexam.exams.notices import Notice, NoticeKind, printable
from numexam.exams.submissions.own_files import own_files
from numexam.exams.tables import limits
from numexam.exams.tables.survey import ZIP_FAULTS, ZIP_METHODS
from numexam.exams.tables.text import read_bytes
from numexam.exams.tables.workbooks import ZIP_STARTS, is_workbook
from numexam.exams.wording import listed

_LITTER = re.compile(
    r"__MACOSX|\.DS_Store|\._.*|~\$.*|\.~lock\..*|Thumbs\.db|desktop\.ini|\.git\w*|\.numexam-.*"
)
_OFFICE_MARKS = {"[Content_Types].xml", "mimetype", "Index/Document.iwa"}
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800


@dataclass(frozen=True, slots=True)
class File:
    place: str
    names: tuple[str, ...]  # the folders and archives that it lies in, then its own name
    data: bytes = b""
    fault: Notice | None = None  # why there is no data


@dataclass(slots=True)
class _Unpacked:
    """What one archive has come to so far, with all that is nested in it."""

    size: int = 0
    files: int = 0


def unreadable(place: str, error: InputError) -> Notice:
    """Errors begin with their place, which a notice keeps apart."""
    text = str(error)
    within, _, cause = text.removeprefix(place).partition(": ")
    if not text.startswith(place) or not cause:
        within, cause = "", text
    return Notice(NoticeKind.UNREADABLE_FILE, place + within, cause)


def walk(paths: Iterable[Path]) -> Iterator[File]:
    """In the order given; within a folder or an archive, by name. A file reached twice comes once."""
    seen: set[Path] = set()
    for path in paths:
        yield from _from_disk(path, path.absolute().parts[-2:], seen)


def _name_order(name: str) -> list[tuple[str, int]]:
    """'sheet.txt', 'sheet (2).txt', 'sheet (10).txt': the order in which copies are made."""
    stem = re.sub(r"\.\w+$", "", name).casefold()
    return [(text, int(digits or -1)) for text, digits in re.findall(r"(\D*)([0-9]{0,18})", stem)]


def _from_disk(path: Path, names: tuple[str, ...], seen: set[Path]) -> Iterator[File]:
    place = printable(str(path))
    try:
        if (resolved := path.resolve()) in seen:
            return
        seen.add(resolved)
        if not path.is_dir():
            is_zip = path.is_file() and zipfile.is_zipfile(path)
            data = read_bytes(path, limits.ARCHIVE_BYTES if is_zip else limits.FILE_BYTES)
            yield from _from_bytes(File(place, names, data), _Unpacked(), depth=0)
            return
        inside = [child for child in path.iterdir() if not _LITTER.fullmatch(child.name)]
        if not inside:
            raise InputError(f"{place}: the folder is empty.")
        ours = own_files(resolved)
        if skipped := sorted(child.name for child in inside if child.name in ours):
            text = f"numexam's own files are not read as answers: {printable(listed(skipped))}."
            yield File(place, names, fault=Notice(NoticeKind.SKIPPED, place, text))
        inside = [child for child in inside if child.name not in ours]
        for child in sorted(inside, key=lambda child: (_name_order(child.name), child.name)):
            if child.is_file() or (child.is_dir() and not child.is_symlink()):
                yield from _from_disk(child, (*names, child.name), seen)
            else:
                text = "this is a link or a device, not a plain file or folder."
                yield _failed(printable(str(child)), (*names, child.name), InputError(text))
    except InputError as error:
        yield _failed(place, names, error)
    except OSError as error:
        yield _failed(place, names, InputError(f"it cannot be opened ({error.strerror})."))


def _failed(place: str, names: tuple[str, ...], error: InputError) -> File:
    return File(place, names, fault=unreadable(place, error))


def _from_bytes(file: File, unpacked: _Unpacked, depth: int) -> Iterator[File]:
    if not file.data.startswith(ZIP_STARTS):
        yield file
        return
    try:
        archive = zipfile.ZipFile(io.BytesIO(file.data))
    except ZIP_FAULTS:
        raise InputError(f"{file.place}: the ZIP archive or workbook is damaged or cut short.") from None
    with archive:
        if is_workbook(file.data):
            limits.check_size(file.place, len(file.data), limits.FILE_BYTES)
            if depth:
                _charge(archive, file.place, unpacked)
            yield file
            return
        if _OFFICE_MARKS & set(archive.namelist()):
            raise InputError(f"{file.place}: this is an office document. Save the answers as plain text.")
        if depth >= limits.ARCHIVE_DEPTH:
            raise InputError(f"{file.place}: archives are nested beyond the limit of {limits.ARCHIVE_DEPTH}.")
        _charge(archive, file.place, unpacked)
        yield from _members(archive, file, unpacked, depth)


def _charge(archive: zipfile.ZipFile, place: str, unpacked: _Unpacked) -> None:
    size = unpacked.size + sum(member.file_size for member in archive.infolist())
    files = unpacked.files + len(archive.infolist())
    limits.check_size(place, size, limits.ARCHIVE_BYTES, "unpacks to")
    if files > limits.ARCHIVE_FILES:
        raise InputError(f"{place}: the archive holds more than the limit of {limits.ARCHIVE_FILES:,} files.")
    unpacked.size, unpacked.files = size, files


def _members(archive: zipfile.ZipFile, outer: File, unpacked: _Unpacked, depth: int) -> Iterator[File]:
    named = [(_member_name(member), member) for member in archive.infolist()]
    wanted = [
        (name, member)
        for name, member in named
        if not name.endswith("/") and not any(map(_LITTER.fullmatch, name.split("/")))
    ]
    if not wanted:
        raise InputError(f"{outer.place}: the archive is empty.")
    for name, member in sorted(wanted, key=lambda pair: _name_order(pair[0])):
        place, names = f"{outer.place}/{printable(name)}", (*outer.names, *name.split("/"))
        try:
            yield from _from_bytes(File(place, names, _unpack(archive, member, place)), unpacked, depth + 1)
        except InputError as error:
            yield _failed(place, names, error)


def _member_name(member: zipfile.ZipInfo) -> str:
    name = member.filename.replace("\\", "/")
    if not member.flag_bits & _UTF8_NAME:
        with suppress(UnicodeError):  # macOS and others write UTF-8 without saying so
            return name.encode("cp437").decode("utf-8")
    return name


def _unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo, place: str) -> bytes:
    limits.check_size(place, member.file_size, limits.FILE_BYTES, "unpacks to")
    if member.flag_bits & _ENCRYPTED:
        raise InputError(f"{place}: the file has a password. Unpack the archive and give the folder.")
    if member.compress_type not in ZIP_METHODS:
        raise InputError(f"{place}: the file is packed in an unusual way. Unpack it and give the folder.")
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)
    except ZIP_FAULTS:
        raise InputError(f"{place}: the file is damaged inside its archive.") from None
