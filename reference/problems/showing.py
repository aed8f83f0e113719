"""Lets a schedule draw itself in a notebook, though the problems know nothing of pictures."""

from collections.abc import Callable
from typing import Any, ClassVar, Self


class Shown:
    """A schedule from the checker or an algorithm remembers its instance, for display and nothing else."""

    __slots__ = ("_instance",)
    draw: ClassVar[Callable[[Any, Any], str]]  # set by reference.pictures

    def shown_for(self, instance: object) -> Self:
        object.__setattr__(self, "_instance", instance)
        return self

    def _repr_svg_(self) -> str | None:
        instance = getattr(self, "_instance", None)
        return None if instance is None else Shown.draw(instance, {"schedule": self})
