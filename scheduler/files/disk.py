"""Whole files from the disk and onto it. A failure is an `InputError` that names the path."""

import os
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from scheduler.files.cells.limits import MAX_FILE_BYTES, check_size
from scheduler.files.cells.messages import Message
from scheduler.model.errors import InputError

StrPath = str | os.PathLike[str]


def read_whole(path: StrPath) -> bytes:
    try:
        with Path(path).open("rb") as file:
            check_size(os.fstat(file.fileno()).st_size, Path(path).name)
            data = file.read(MAX_FILE_BYTES + 1)  # A pipe has no size until it is read.
    except OSError as error:
        cause = f"Cannot read {path}: {error.strerror or error}."
        raise InputError(Message.of(cause, names_its_file=True)) from None
    check_size(len(data), Path(path).name)
    return data


def beside(path: Path) -> Path:
    return path.resolve().with_name(f".fms-{secrets.token_hex(8)}.tmp")


def write_whole(files: Mapping[Path, bytes]) -> None:
    """No file is replaced until all are complete on the disk."""
    drafts = {path: beside(path) for path in files}
    try:
        for path, draft in drafts.items():
            with refusing(path), draft.open("xb") as file:
                if path.exists():
                    shutil.copymode(path, draft)
                file.write(files[path])
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            with refusing(path):
                draft.replace(path.resolve())
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


@contextmanager
def refusing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        hint = " Close it if it is open elsewhere." if isinstance(error, PermissionError) else ""
        said = f"Cannot write {path}: {error.strerror or error}.{hint}"
        raise InputError(Message.of(said, names_its_file=True)) from None
