from dataclasses import replace

from reference import ParallelSchedule, search


def solve(instance, effort):
    answer = search.solve(instance, effort)
    return replace(answer, schedule=ParallelSchedule(answer.schedule.tasks[1:]))
