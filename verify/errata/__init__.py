"""Errata: places where a paper cannot be followed to the letter. Each module holds those of one paper."""

from importlib import import_module
from pkgutil import iter_modules

from verify.errata.erratum import Erratum


def all_errata() -> list[Erratum]:
    modules = (import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__))
    return [erratum for module in modules for erratum in getattr(module, "ERRATA", ())]
