"""An instance in a form that is easy to edit: its JSON data, in integers and without ids."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from reference.files import instance_from_json, instance_to_json
from reference.problems import VARIANTS, InputError, Instance
from verify.generators.shapes import SHAPES

Row = dict[str, Any]


class Slot(NamedTuple):
    """The place of one number, and the field that it belongs to."""

    holder: Any
    key: str | int
    field: str

    @property
    def value(self) -> int:
        number: int = self.holder[self.key]
        return number

    def set(self, value: int) -> None:
        self.holder[self.key] = max(value, int(self.field in _AT_LEAST_ONE))


_AT_LEAST_ONE = ("size", "capacity", "speeds", "deadline")


@dataclass
class Draft:
    """`rows` are the jobs or groups, and `settings` the rest of the instance."""

    variant: str
    settings: Row
    rows: list[Row]

    @classmethod
    def of(cls, instance: Instance, variant: str) -> "Draft":
        settings = instance_to_json(instance)
        rows = settings.pop("groups", None) or settings.pop("jobs")
        for row in rows:
            del row["id"]
        return cls(variant, settings, rows)

    @property
    def machines(self) -> int:
        count: int = self.settings.get("machines", 1)
        return count

    def copy(self) -> "Draft":
        return Draft(self.variant, copied(self.settings), [copied(row) for row in self.rows])

    def times(self) -> list[Slot]:
        """The times that the variant lets vary."""
        fields = SHAPES[self.variant].times
        of_rows = [slot for row in self._free_rows() for field in fields for slot in slots(row, field)]
        return [*of_rows, *slots(self.settings, "round_trip")]

    def counts(self) -> list[Slot]:
        """The numbers that are not times."""
        sizes = [slot for row in self._free_rows() for slot in slots(row, "size")]
        return [*sizes, *slots(self.settings, "capacity"), *slots(self.settings, "speeds")]

    def numbers(self) -> list[Slot]:
        return self.times() + self.counts()

    def instance(self) -> Instance | None:
        """The instance, or None where the edits have left the variant."""
        rows = self.rows
        if SHAPES[self.variant].equal_groups and rows:
            rows[:] = [copied(rows[0]) for _ in rows]
        key = "groups" if self.settings["problem"] == "groups" else "jobs"
        try:
            instance = instance_from_json({**self.settings, key: rows})
        except InputError:
            return None
        return instance if instance in VARIANTS[self.variant] else None

    def _free_rows(self) -> list[Row]:
        return self.rows[:1] if SHAPES[self.variant].equal_groups else self.rows


def copied(row: Row) -> Row:
    return {key: value.copy() if type(value) is list else value for key, value in row.items()}


def slots(holder: Row, field: str) -> Iterator[Slot]:
    value = holder.get(field)
    if isinstance(value, list):
        yield from (Slot(value, index, field) for index in range(len(value)))
    elif value is not None:
        yield Slot(holder, field, field)
