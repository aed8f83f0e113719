"""Scaling to integers, which the bisections and the dynamic programs assume."""

from collections.abc import Iterable, Sequence
from math import lcm

from reference.problems import Number


def common_denominator(times: Iterable[Number]) -> int:
    """The least factor that makes all `times` whole."""
    return lcm(*{time.denominator for time in times})


def scaled(times: Iterable[Number], factor: int) -> list[int]:
    """Each time multiplied by `factor`, which is a multiple of its denominator."""
    return [time.numerator * (factor // time.denominator) for time in times]


def as_integers(*rows: Sequence[Number]) -> list[list[int]]:
    """The rows, all multiplied by the least factor that makes them whole."""
    factor = common_denominator(time for row in rows for time in row)
    return [scaled(row, factor) for row in rows]


def divide_up(dividend: int, divisor: int) -> int:
    return -(-dividend // divisor)
