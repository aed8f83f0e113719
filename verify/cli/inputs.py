"""The instance files of a command. A bad file is reported, and the good ones are still done."""

from collections.abc import Callable, Iterator, Sequence
from typing import NoReturn

from reference.files import Entry, load_all
from reference.problems import InputError
from verify.cli.output import BAD_INPUT, finish, show_json, tell


def label_of(entry: Entry) -> str:
    return entry.file if entry.block is None else f"{entry.file} ({entry.block})"


def line_of(entry: Entry) -> dict[str, object]:
    """The start of an instance's JSON line."""
    return {"file": entry.file, "block": entry.block}


def entries_of(files: Sequence[str], refused: Callable[[str, InputError], None]) -> Iterator[Entry]:
    for file in files:
        try:
            yield from load_all(file)
        except InputError as error:
            refused(file, error)


def for_each_instance(files: Sequence[str], as_json: bool, work: Callable[[Entry], int]) -> NoReturn:
    """Do `work`, which gives an exit code, for each instance in the order given, and exit."""
    codes = []

    def refused(file: str, error: InputError, block: str | None = None) -> None:
        codes.append(BAD_INPUT)
        tell(f"error: {error}")
        if as_json:
            show_json({"file": file, "block": block, "error": str(error)})

    for entry in entries_of(files, refused):
        try:
            codes.append(work(entry))
        except InputError as error:
            refused(entry.file, InputError(error.reason, error.path, label_of(entry)), entry.block)
    finish(codes)
