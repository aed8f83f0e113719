"""The usual names of the columns."""

import re
import unicodedata
from typing import NamedTuple

# The names of a field, the most telling first. Spaces, case and a trailing "time" make no difference.
_NAMES = {
    "id": "id, job id, task id, group id, job, task, group, j, job name, name, job no, job number, no, nr, #, label",
    "processing": "processing, p, pj, pi, pij, pjl, proc, process, duration, dur, length, time, run, running, unit",
    "release": "release, r, rj, ri, release date, released, ready, ready date, arrival, head, earliest start",
    "delivery": "delivery, tail",
    "q": "q, qj, qi",
    "eligible": "eligible, eligible machines, eligibility, machine set, processing set, allowed machines, mj",
    "machines": "machines, m",
    "min_machine": "min machine, minimum machine, first machine, machine index, a, aj",
    "size": "size, group size, lot size, quantity, qty, items, count",
    "setup": "setup, changeover, s, sj, tj, tjl",
    "deadline": "deadline, due, due date, d, dj, di",
    "machine": "machine",
    "start": "start, begin",
    "end": "end, finish, completion",
    "batch": "batch",
    "trip": "trip",
    "departure": "departure",
}
KNOWN = {name.replace(" ", ""): field for field, names in _NAMES.items() for name in names.split(", ")}
_RANKS = {name: rank for rank, name in enumerate(KNOWN)}

_UNIT = re.compile(r"[(\[]([^()\[\]]*)[)\]]$")
_UNITS = {
    "seconds": "s sec secs second seconds",
    "milliseconds": "ms",
    "minutes": "min mins minute minutes",
    "hours": "h hr hrs hour hours",
    "days": "d day days",
    "weeks": "week weeks",
}
_UNIT_NAMED = {name: unit for unit, names in _UNITS.items() for name in names.split()}
_TRAILING_UNIT = re.compile(rf"(?:[ _/]in)?[ _/]({'|'.join(_UNIT_NAMED)})$")
_ON_MACHINE = re.compile(r"(?P<field>[a-z]*?)(?:on)?(?:machine|m)?(?P<machine>\d{1,5})")


class Meaning(NamedTuple):
    """What a heading names. `machine` is set in a column of times for one machine."""

    field: str
    rank: int = 0
    machine: int | None = None
    unit: str | None = None


def squeezed(heading: str) -> str:
    return re.sub(r"[^\w#]|_", "", unicodedata.normalize("NFKC", heading[:100]).casefold())


def meaning_of(heading: str) -> Meaning | None:
    text = heading[:100].casefold().strip()
    if (plain := _meaning(squeezed(text))) is not None:
        return plain
    if (suffix := _UNIT.search(text) or _TRAILING_UNIT.search(text)) is None:
        return None
    found = _meaning(squeezed(text[: suffix.start()]))
    return found and found._replace(unit=_UNIT_NAMED.get(suffix[1].strip(" .")))


def _meaning(name: str) -> Meaning | None:
    for each in (name, re.sub(r"(?<=..)(?:times?|s)$", "", name)):
        if each in KNOWN:
            return Meaning(KNOWN[each], _RANKS[each])
    if (match := _ON_MACHINE.fullmatch(name)) and not name.isdigit():
        of = _meaning(match["field"] or "p")
        if of is not None and of.field in ("processing", "setup"):
            return Meaning(of.field, 0, int(match["machine"]))
    return None
