"""Turn an instance's numbers into the smallest integers with the same proportions."""

from collections.abc import Iterable
from fractions import Fraction
from math import gcd, lcm


def common_unit(numbers: Iterable[int | Fraction]) -> Fraction:
    """The largest number of which all are whole multiples; 1 if all are 0."""
    distinct = set(numbers)
    numerator = gcd(*(number.numerator for number in distinct))
    denominator = lcm(*(number.denominator for number in distinct))
    return Fraction(numerator or 1, denominator)


def in_units(number: int | Fraction, unit: Fraction) -> int:
    """How many units make the number, which must be a whole multiple of the unit."""
    return number.numerator * unit.denominator // (number.denominator * unit.numerator)
