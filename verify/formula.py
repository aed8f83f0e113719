"""A claimed ratio as a formula in m and n. It is parsed and computed exactly, and never run as code."""

import ast
import math
import operator
import re
from collections.abc import Callable
from fractions import Fraction

from reference.problems import InputError, Instance, Number, exact, quoted, simplest

_Term = Callable[[int, int], Fraction]

_LONGEST = 200
_LARGEST_POWER_BITS = 10_000
_CURE = "write a number, or a formula in m and n with + - * / ^ ( ) min max floor ceil, such as 4/3-1/(3*m)"
_SIGNS = str.maketrans({"−": "-", "×": "*", "·": "*", "^": "**"})
# It is parsed as @, which binds like * and can be told from it.
_IMPLIED_PRODUCT = re.compile(r"(?<=[\d)mn])(?<![a-lo-z][mn])\s*(?=[mn]+\b|\()")


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    bits = max(base.numerator.bit_length(), base.denominator.bit_length())
    if exponent.denominator != 1 or bits * abs(exponent) > _LARGEST_POWER_BITS:
        raise InputError(
            "has a power that is not whole, or is too large; use a small whole power", ("ratio",)
        )
    return base**exponent.numerator


def _is_ambiguous(node: ast.AST) -> bool:
    """Whether it is like 1/3m, which papers read as 1/(3m) and programs as m/3."""
    match node:
        case ast.BinOp(op=ast.MatMult(), left=ast.BinOp(op=ast.Div()) as quotient):
            return quotient.col_offset == node.col_offset
    return False


_OPERATORS: dict[type[ast.AST], Callable[[Fraction, Fraction], Fraction]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.MatMult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: _power,
}
_VARIABLES: dict[str, _Term] = {"m": lambda m, _n: Fraction(m), "n": lambda _m, n: Fraction(n)}
_ROUNDINGS = {"floor": math.floor, "ceil": math.ceil}
_EXTREMES = {"min": min, "max": max}


class Formula:
    """m is the number of machines, and n that of jobs or groups."""

    def __init__(self, claim: object) -> None:
        self.text = claim.strip() if isinstance(claim, str) else str(exact(claim, "ratio"))
        self._source = _IMPLIED_PRODUCT.sub("@", self.text.translate(_SIGNS))
        try:
            if len(self.text) > _LONGEST or "@" in self.text:
                raise SyntaxError
            tree = ast.parse(self._source, mode="eval").body
            self._term = self._parsed(tree)
        except (SyntaxError, ValueError):
            raise InputError(f"cannot read {quoted(self.text)}; {_CURE}", ("ratio",)) from None
        if any(map(_is_ambiguous, ast.walk(tree))):
            raise InputError(
                f"{quoted(self.text)} can be read in two ways; for 1/3m, write 1/(3*m) or (1/3)*m", ("ratio",)
            )
        if not any(isinstance(node, ast.Name) and node.id in _VARIABLES for node in ast.walk(tree)):
            constant = self._at(1, 1)
            if constant is None or constant < 1:
                raise InputError(f"{self.text} is no ratio to the optimum; claim 1 or more", ("ratio",))

    def at(self, instance: Instance) -> Number | None:
        """The ratio claimed for `instance`, or None where the formula divides by zero."""
        return self._at(instance.machines, len(instance))

    def _at(self, m: int, n: int) -> Number | None:
        try:
            return simplest(self._term(m, n))
        except ZeroDivisionError:
            return None

    def _parsed(self, node: ast.expr) -> _Term:
        match node:
            case ast.Constant():
                # From the text, since Python has read 0.1 as a float.
                number = Fraction(exact(ast.get_source_segment(self._source, node)))
                return lambda _m, _n: number
            case ast.Name(id=name) if name in _VARIABLES:
                return _VARIABLES[name]
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                negated = self._parsed(operand)
                return lambda m, n: -negated(m, n)
            case ast.BinOp(op=sign) if type(sign) in _OPERATORS:
                left, right = self._parsed(node.left), self._parsed(node.right)
                return lambda m, n: _OPERATORS[type(sign)](left(m, n), right(m, n))
            case ast.Call(func=ast.Name(id=name), args=[only], keywords=[]) if name in _ROUNDINGS:
                rounded = self._parsed(only)
                return lambda m, n: Fraction(_ROUNDINGS[name](rounded(m, n)))
            case ast.Call(func=ast.Name(id=name), args=[_, _, *_], keywords=[]) if name in _EXTREMES:
                terms = [self._parsed(argument) for argument in node.args]
                return lambda m, n: _EXTREMES[name](term(m, n) for term in terms)
        raise SyntaxError
