"""Reading a program from a file in any usual encoding, and writing a file whole or not at all."""

import codecs
import os
import sys
from collections.abc import Callable
from contextlib import suppress

from loops_repl.core.diagnostics import nearest
from loops_repl.core.limits import MAX_SOURCE_CHARACTERS
from loops_repl.core.source import Role, Source
from loops_repl.core.systems import system

STANDARD_INPUT = "<stdin>"
# No character takes more than four bytes, so a longer file is certainly over the size limit.
_MAX_BYTES = 4 * MAX_SOURCE_CHARACTERS + 8
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY_SIGNATURES = (b"%PDF-", b"PK\x03\x04", b"\x89PNG", b"\x7fELF", b"\x1f\x8b", b"\xff\xd8\xff")
_COOL_STAGES = {
    ".cl-lex": "the tokens of a Cool program",
    ".cl-ast": "the unchecked syntax tree of a Cool program",
}
_CONTROLS = dict.fromkeys([*range(9), *range(14, 26), *range(28, 32)])

Decoder = Callable[[bytes], str | None]  # returns None for data that is not text


class UnreadableFile(Exception):
    """A file that cannot be read as a program. The message is one line for the user."""


def read_bytes(name: str) -> bytes:
    try:
        if name == STANDARD_INPUT:
            return sys.stdin.buffer.read(_MAX_BYTES) if sys.stdin else b""
        with open(os.path.expanduser(name), "rb") as file:
            return file.read(_MAX_BYTES)
    except FileNotFoundError:
        raise UnreadableFile(f"There is no file `{name}`.{_near_file(name)}") from None
    except (OSError, ValueError) as problem:
        if os.path.isdir(os.path.expanduser(name)):
            raise UnreadableFile(f"`{name}` is a folder, not a script.") from None
        raise UnreadableFile(f"Cannot read `{name}`: {reason(problem)}.") from None


def write_file(path: str | os.PathLike[str], data: bytes, overwrite: bool = True) -> None:
    """Writes all of the data, or raises OSError and leaves the path as it was.

    The data goes to a draft, which then takes the place and the permissions of the old file.
    """
    exists = overwrite and os.path.exists(path)
    if exists and ((stream := _standard_stream(path)) or not os.path.isfile(path)):
        with open(stream or path, "wb", closefd=not stream) as file:  # it cannot be replaced
            file.write(data)
        return
    target = draft = os.path.realpath(path) if overwrite else path  # a link stays a link
    if exists:
        os.close(os.open(target, os.O_WRONLY))  # refuses a file that is read-only
        draft = os.path.join(os.path.dirname(target), f".draft-{os.urandom(6).hex()}")
    file = open(draft, "xb")  # noqa: SIM115
    try:
        with file:
            if exists:
                with suppress(PermissionError):  # some disks have no permissions
                    os.chmod(draft, os.stat(target).st_mode & 0o777)
            file.write(data)
        if exists:
            os.replace(draft, target)
    except BaseException:
        with suppress(OSError):
            os.remove(draft)
        raise


def _standard_stream(path: str | os.PathLike[str]) -> int:
    """1 or 2 if the path leads to standard output or error, as `/dev/stdout` does. Otherwise 0."""
    for descriptor in (1, 2):
        with suppress(OSError):
            if (found := os.stat(path)).st_ino and os.path.samestat(found, os.fstat(descriptor)):
                return descriptor
    return 0


def reason(problem: Exception) -> str:
    """The operating system's reason for refusing a path, such as "Permission denied"."""
    return getattr(problem, "strerror", None) or "it is not a valid path"


def to_source(name: str, data: bytes, decode: Decoder, role: Role) -> Source:
    stem, extension = os.path.splitext(name)
    if stage := _COOL_STAGES.get(extension.lower()):
        instead = f"Give `{stem}.cl` or `{stem}.cl-type` instead."
        raise UnreadableFile(f"`{name}` holds {stage}, which cannot be run. {instead}")
    if data.startswith(_BINARY_SIGNATURES) or (text := decode(data)) is None:
        raise UnreadableFile(f"`{name}` is a binary file, not a script.")
    if name.lower().endswith(".ipynb") or _is_notebook(text):
        raise UnreadableFile(f"`{name}` is a Jupyter notebook, not a script: open it in Jupyter.")
    start = len(text.partition("\n")[0]) if text.startswith("#!") else 0
    return Source(name, text, role, start)


def how_to_join(paths: list[str], extension: str) -> str:
    """Shell commands that join several files into a new file, then run that file."""
    whole = f"all{extension}"
    while os.path.lexists(whole) or whole in paths:
        whole = f"all-{whole}"
    return f"{system.joining_command(paths, whole)}\nloops {whole}"


def wide_encoding(data: bytes) -> str | None:
    """The UTF-16 or UTF-32 codec that the data is in, if any."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a byte order mark is recognised by the zero byte in each ASCII character.
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if len(data) % 2 == 0 and max(even, odd) > max(len(head) // 4, 1) and min(even, odd) <= 2:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def decode_text(data: bytes) -> str | None:
    """Text in any usual encoding, with LF line ends."""
    if encoding := wide_encoding(data):
        text = data.decode(encoding, "replace")
    else:
        data = data.removeprefix(codecs.BOM_UTF8)
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            text = data.decode("cp1252", "replace")
    if _is_binary(text[:4096]):
        return None
    text = unify_line_ends(text.lstrip("\ufeff"))
    end = text.rstrip("\n ")
    return end.rstrip("\x1a") if end.endswith("\x1a") else text  # DOS ends files with Ctrl-Z


def unify_line_ends(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _is_binary(head: str) -> bool:
    """Whether control characters are frequent. A stray one is left for the lexer to report."""
    controls = len(head) - len(head.translate(_CONTROLS))
    return controls > 2 and controls * 20 > len(head)


def _is_notebook(text: str) -> bool:
    return text.lstrip().startswith("{") and '"nbformat":' in text and '"cells":' in text


def _near_file(name: str) -> str:
    """Advice that names a file with a similar name, or "" if there is none."""
    folder, base = os.path.split(name)
    try:
        others = os.listdir(os.path.expanduser(folder) or ".")
    except OSError:
        return ""
    stems = {os.path.splitext(other)[0]: other for other in others}
    stem = os.path.splitext(base)[0]
    near = stems.get(stem) or stems.get(nearest(stem, stems) or "")
    return f" Did you mean `{os.path.join(folder, near)}`?" if near else ""
