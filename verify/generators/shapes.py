"""What may vary in the instances of each variant."""

from dataclasses import dataclass

from verify.generators import sets


@dataclass(frozen=True)
class Shape:
    """`times` are the fields of a job or group that hold a time, and `most_jobs` the default size.

    In the parallel problem, `planted_tenths` of a hunt's climbs are over planted instances, which may have
    `planted_per_machine` jobs for each machine where that is more.
    """

    times: tuple[str, ...]
    family: sets.Family | None = None
    per_machine: bool = False
    one_machine: bool = False
    preemption: bool = False
    equal_groups: bool = False
    most_jobs: int = 8
    planted_per_machine: int = 2
    planted_tenths: int = 3


_P, _R, _Q = "processing", "release", "delivery"

SHAPES = {
    "identical": Shape((_P,), most_jobs=10, planted_per_machine=4, planted_tenths=8),
    "single": Shape((_P, _R, _Q), one_machine=True),
    "nested": Shape((_P, _Q), sets.nested),
    "inclusive": Shape((_P, _R), sets.inclusive),
    "unrelated": Shape((_P, _R), sets.arbitrary, per_machine=True),
    "parallel": Shape((_P, _R, _Q), sets.arbitrary, per_machine=True, most_jobs=7),
    "batch": Shape((_P, _R, _Q), sets.inclusive, most_jobs=7),
    "vehicle": Shape((_P, _R), one_machine=True, most_jobs=7),
    "vehicle-preemptive": Shape((_P, _R), one_machine=True, preemption=True, most_jobs=7),
    "deadlines": Shape((_P, "setup", "deadline"), per_machine=True, most_jobs=4),
    "group-delivery": Shape((_P, "setup", _Q), per_machine=True, most_jobs=4),
    "equal-groups": Shape((_P, "setup", "deadline"), equal_groups=True, most_jobs=4),
}
