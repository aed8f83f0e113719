"""How the engines share the time, by the structure of the instance. This affects speed, never an answer."""

from typing import NamedTuple

from reference.problems import VARIANTS, Instance, ParallelInstance


class Share(NamedTuple):
    """An engine runs `head_start` seconds before the others, and then gets time in proportion to `weight`."""

    head_start: float = 0.0
    weight: float = 1.0


def shares_for(instance: Instance) -> dict[str, Share]:
    """An engine that is not named has the plain share."""
    if instance in VARIANTS["identical"] or instance in VARIANTS["equal-groups"]:
        return {"search": Share(0.02, 4), "milp": Share(0, 4)}
    if instance.problem == "groups":
        return {"search": Share(0.01, 1), "cpsat": Share(0, 10), "milp": Share(0, 6)}
    if isinstance(instance, ParallelInstance) and not all(job.has_one_length for job in instance.jobs):
        if any(job.release or job.delivery for job in instance.jobs):
            return {"search": Share(0.005, 1), "cpsat": Share(0.2, 8), "milp": Share(0, 2)}
        return {"search": Share(0.005, 1), "cpsat": Share(0, 3), "milp": Share(0.3, 6)}
    return {"search": Share(0.03, 4), "cpsat": Share(0, 4)}
