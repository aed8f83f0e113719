"""The instance files of a command. A bad file is reported, and the good ones are still done."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Annotated, Any, NoReturn

from typer import Option

from reference.files import Entry, load, load_all, load_schedule
from reference.problems import InputError, Instance, Schedule
from verify.cli import options
from verify.cli.output import BAD_INPUT, finish, show_json, tell


@dataclass(frozen=True)
class Reading:
    """The flags that say how to read an instance file."""

    problem: Annotated[
        str | None, Option(metavar="P", help="For a table: parallel (the default), batch, vehicle or groups.")
    ] = None
    machines: options.Machines = None
    capacity: Annotated[
        int | None, Option(metavar="C", min=1, help="For a table: the jobs that the vehicle holds.")
    ] = None
    round_trip: Annotated[
        str | None, Option(metavar="T", help="For a table: the time that a trip takes.")
    ] = None
    preemption: Annotated[
        bool, Option("--preemption", help="For a table: the vehicle's jobs may be interrupted.")
    ] = False
    speeds: Annotated[
        str | None, Option(metavar="S,S,...", help="For a table of groups: the machines' speeds.")
    ] = None
    decimal: Annotated[
        str | None, Option(metavar="MARK", help="point or comma, where a table leaves that open.")
    ] = None
    ignore: Annotated[
        list[str] | None, Option(metavar="COLUMN", help="A table's column to leave out; may be repeated.")
    ] = None
    format: Annotated[
        str | None,
        Option(metavar="F", help="json, csv, tsv, text, xlsx or a benchmark format. Default: by content."),
    ] = None
    encoding: Annotated[
        str | None, Option(metavar="E", help="Such as cp1250. Default: UTF-8, UTF-16 or cp1252.")
    ] = None

    def instance(self, file: str, block: str | None) -> Instance:
        return load(file, block=block, **self._options())

    def schedule(self, file: str, instance: Instance) -> Schedule | None:
        return load_schedule(file, instance, encoding=self.encoding, decimal=self.decimal, ignore=self.ignore)

    def entries(self, files: Sequence[str], refused: Callable[[str, InputError], None]) -> Iterator[Entry]:
        for file in files:
            try:
                yield from load_all(file, **self._options())
            except InputError as error:
                refused(file, error)

    def _options(self) -> dict[str, Any]:
        return asdict(self) | {"speeds": self.speeds and _items(self.speeds.strip("[],; "))}


def _items(text: str) -> list[str]:
    """Commas part the items only where nothing else does, so that 1,5;2,5 is not four speeds."""
    return re.split(r"\s*;\s*|\s*,\s+|\s+,?" if re.search(r"[\s;]", text) else ",", text)


def label_of(entry: Entry) -> str:
    return entry.file if entry.block is None else f"{entry.file} ({entry.block})"


def line_of(entry: Entry) -> dict[str, object]:
    """The start of an instance's JSON line."""
    return {"file": entry.file, "block": entry.block}


def for_each_instance(
    files: Sequence[str], reading: Reading, as_json: bool, work: Callable[[Entry], int]
) -> NoReturn:
    """Do `work`, which gives an exit code, for each instance in the order given, and exit."""
    codes = []

    def refused(file: str, error: InputError, block: str | None = None) -> None:
        codes.append(BAD_INPUT)
        tell(f"error: {error}")
        if as_json:
            show_json({"file": file, "block": block, "error": str(error)})

    for entry in reading.entries(files, refused):
        try:
            codes.append(work(entry))
        except InputError as error:
            refused(
                entry.file, InputError(error.reason, error.path, error.where or label_of(entry)), entry.block
            )
    finish(codes)
