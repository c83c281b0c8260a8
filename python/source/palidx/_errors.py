"""The exceptions and the warning. The native part calls `make` and `warn`."""

import errno
import inspect
import warnings


class Error(Exception):
    """Any failure of palidx. Most are also the `OSError`, `ValueError` or `KeyError` that fits."""


class PalidxWarning(UserWarning):
    """An oddity that the work went on in spite of."""


class InvalidValueError(Error, ValueError):
    """Bad input, a bad option or region, or a file that is no sound index."""


class UnknownSequenceError(Error, KeyError):
    """The index has no sequence of that name."""

    def __str__(self) -> str:
        # KeyError would put the sentence in quotes.
        return str(self.args[0])


class FileError(Error, OSError):
    """A file could not be read or written."""


class MissingFileError(FileError, FileNotFoundError):
    """There is no such file."""


class ForbiddenFileError(FileError, PermissionError):
    """The file's permissions forbid it."""


class ExistingFileError(FileError, FileExistsError):
    """Saving would destroy something that is not an index."""


def make(kind: str, number: int | None, message: str) -> Error:
    if kind == "file":
        by_number = {errno.ENOENT: MissingFileError, errno.EACCES: ForbiddenFileError}
        error = by_number.get(number or 0, FileError)(message)
        error.errno = number
        return error
    by_kind = {
        "exists": ExistingFileError,
        "name": UnknownSequenceError,
        "value": InvalidValueError,
    }
    return by_kind.get(kind, Error)(message)


def warn(message: str) -> None:
    """Blames the first caller outside the package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, PalidxWarning, stacklevel=level)
