"""A wheel of the numexam that is running, however it was installed."""

from base64 import urlsafe_b64encode
from hashlib import sha256
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path

from numexam.errors import InputError
from numexam.platforms.package import zipped

_PACKAGE = Path(__file__).parents[2]
_TAG = "py3-none-any"


def own_wheel() -> tuple[str, bytes]:
    """Its file name and content. An editable install lists no files, so they are taken from the folder."""
    try:
        installed = distribution("numexam")
    except PackageNotFoundError:
        raise InputError("numexam is not installed, so it cannot be packed. Install it with pip.") from None
    stem = f"numexam-{installed.version}"
    names = sorted(path.relative_to(_PACKAGE) for path in _PACKAGE.rglob("*") if path.is_file())
    files = {
        f"numexam/{name.as_posix()}": (_PACKAGE / name).read_bytes()
        for name in names
        if not any(part.startswith(".") or part == "__pycache__" for part in name.parts)
    }
    about = {
        "METADATA": installed.read_text("METADATA") or installed.read_text("PKG-INFO"),
        "entry_points.txt": installed.read_text("entry_points.txt"),
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: numexam\nRoot-Is-Purelib: true\nTag: {_TAG}\n",
    }
    files |= {f"{stem}.dist-info/{name}": text.encode() for name, text in about.items() if text}
    record = f"{stem}.dist-info/RECORD"
    lines = [f"{name},sha256={_digest(content)},{len(content)}\n" for name, content in files.items()]
    return f"{stem}-{_TAG}.whl", zipped(files | {record: "".join([*lines, f"{record},,\n"]).encode()})


def _digest(content: bytes) -> str:
    return urlsafe_b64encode(sha256(content).digest()).decode().rstrip("=")
