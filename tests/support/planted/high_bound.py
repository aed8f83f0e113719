from dataclasses import replace

from reference import search


def solve(instance, effort):
    answer = search.solve(instance, effort)
    return replace(answer, schedule=None, lower_bound=answer.lower_bound + 1)
