"""Standard output and error, as files and pipes need them."""

import codecs
import errno
import io
import os
import stat
import sys

# For an encoding that lacks the sign.
_PLAIN_SIGNS = {"×": "x", "≤": "<=", "≥": ">=", "≈": "~", "→": "->", "−": "-", "–": "-", "—": "-", "─": "-"}
_PLAIN_SIGNS |= {"±": "+/-", "…": "...", "·": "*", "²": "^2", "λ": "lambda", "Λ": "Lambda"}
_PLAIN_SIGNS |= {"\u00a0": " ", "\u202f": " "}


def set_encodings() -> None:
    """A file or a pipe gets UTF-8, unless PYTHONIOENCODING is set. Windows would give it one alphabet's code page."""
    codecs.register_error("plain_signs", _plain_signs)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            keep = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=stream.encoding if keep else "utf-8", errors="plain_signs")


def is_closed_pipe(error: OSError) -> bool:
    """Whether the reader of our output has left, as `head` and `more` do. Windows calls that an invalid argument."""
    if isinstance(error, BrokenPipeError):
        return True
    try:
        is_pipe = stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    except (OSError, ValueError):
        return False
    return is_pipe and error.errno == errno.EINVAL and error.filename is None


def discard_output() -> None:
    """Python flushes once more at exit, and would complain there of a closed pipe."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _plain_signs(error: UnicodeError) -> tuple[str, int]:
    """A name that cannot be encoded must not cost the numbers beside it."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(_PLAIN_SIGNS.get(sign, "?") for sign in error.object[error.start : error.end]), error.end
