"""Seeded faults: a small wrong edit of our source, made in memory and then undone."""

import gc
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from types import CodeType, FunctionType

from tests.support.shared import ROOT


@dataclass(frozen=True)
class Fault:
    """Replace `old`, which stands once in `file` and inside a function, by `new`, on as many lines.

    `algorithm` is the one whose default audit should notice. `kind` is the sort of slip, such as
    "rounding" or "transition".
    """

    algorithm: str
    kind: str
    what: str
    file: str
    old: str
    new: str
    survives: str = ""  # why no audit can notice it, where that is so

    def __str__(self):
        return f"{self.algorithm}: {self.what}"

    def source(self):
        text = (ROOT / self.file).read_text()
        assert text.count(self.old) == 1, f"{self}: the text to replace must stand once in {self.file}"
        return text.replace(self.old, self.new)


def _code_objects(code):
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _code_objects(constant)


@contextmanager
def planted(fault):
    """Swaps the code of the live functions, so that names imported elsewhere have the fault too."""
    path = import_module(fault.file.removesuffix(".py").removesuffix("/__init__").replace("/", ".")).__file__
    faulty = {
        (code.co_qualname, code.co_firstlineno): code
        for code in _code_objects(compile(fault.source(), path, "exec"))
    }
    originals = {
        each: each.__code__
        for each in gc.get_objects()
        if type(each) is FunctionType and each.__code__.co_filename == path
    }
    try:
        for function, code in originals.items():
            function.__code__ = faulty[code.co_qualname, code.co_firstlineno]
        yield
    finally:
        for function, code in originals.items():
            function.__code__ = code
