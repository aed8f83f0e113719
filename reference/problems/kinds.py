"""The four problems, as one type each for instances and schedules."""

from reference.problems.batch import BatchInstance, BatchSchedule
from reference.problems.groups import GroupsInstance, GroupsSchedule
from reference.problems.parallel import ParallelInstance, ParallelSchedule
from reference.problems.vehicle import VehicleInstance, VehicleSchedule

Instance = ParallelInstance | BatchInstance | VehicleInstance | GroupsInstance
Schedule = ParallelSchedule | BatchSchedule | VehicleSchedule | GroupsSchedule


def has_deadlines(instance: Instance) -> bool:
    """Whether the value is a stretch, so that a value above 1 misses a deadline."""
    return isinstance(instance, GroupsInstance) and instance.has_deadlines
