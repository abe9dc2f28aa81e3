"""Writes files so that a failure never leaves half of one."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gpu_aco.model.errors import InputError, listing, notify, quoted
from gpu_aco.model.rows import Resource, Task
from gpu_aco.project.project import Project


def check_folder(folder: Path) -> None:
    """Make the folder and try it, so that an unwritable place is found before the work.

    The probe is not `tempfile`'s: on Windows, before Python 3.13, that tries 2**31 names in a
    folder that denies writing.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe = _spare_name(folder)
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        cause = "not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"{folder}: cannot write there: {cause}") from None


def check_file(path: Path) -> None:
    """Also opens a file that exists, unchanged: Windows refuses that while Excel holds it."""
    check_folder(path.parent)
    try:
        if not path.exists():
            return
        if not (path.is_file() and os.access(path, os.W_OK)):
            raise InputError(f"{path}: cannot write there: not a writable file")
        path.open("r+b").close()
    except PermissionError:
        raise InputError(
            f"{path}: cannot write there: if a program has it open, close it"
        ) from None
    except OSError as error:
        raise InputError(f"{path}: cannot write there: {error.strerror}") from None


def _spare_name(folder: Path, suffix: str = "") -> Path:
    return folder / f".{os.urandom(6).hex()}{suffix}"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary path, which takes the place of `path` once it is written."""
    check_file(path)
    target = path.resolve()
    draft = _spare_name(target.parent, target.suffix)
    try:
        yield draft
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: Path, text: str, encoding: str = "utf-8") -> None:
    with replacing(path) as draft:
        draft.write_bytes(text.encode(encoding, "replace"))


def note_other_columns(project: Project, path: Path) -> None:
    """For the formats that have no place for the user's own columns."""
    rows: list[Task | Resource] = [*project.tasks, *project.resources]
    if headings := list(dict.fromkeys(quoted(heading) for row in rows for heading in row.other)):
        notify(
            f"{path}: only spreadsheets keep other columns, so these are lost: {listing(headings)}"
        )
