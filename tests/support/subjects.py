"""Textbook algorithms as a user would write them for `--command`. They share nothing with approx.

Run as `python subjects.py NAME`; it answers each line of its input.
"""

import json
import sys


def list_scheduling(instance, order=lambda job: 0):
    loads, tasks = [0] * instance["machines"], []
    for job in sorted(instance["jobs"], key=order):
        machine = loads.index(min(loads))
        loads[machine] += job["processing"]
        tasks.append({"job": job["id"], "machine": machine + 1})
    return {"tasks": tasks}


def lpt(instance):
    return list_scheduling(instance, lambda job: -job["processing"])


def schrage(instance):
    left, clock, tasks = list(instance["jobs"]), 0, []
    while left:
        clock = max(clock, min(job["release"] for job in left))
        job = max((job for job in left if job["release"] <= clock), key=lambda job: job["delivery"])
        left.remove(job)
        tasks.append({"job": job["id"], "machine": 1, "start": clock})
        clock += job["processing"]
    return {"tasks": tasks}


if __name__ == "__main__":
    algorithm = {"list": list_scheduling, "lpt": lpt, "schrage": schrage}[sys.argv[1]]
    for line in sys.stdin:
        print(json.dumps(algorithm(json.loads(line))), flush=True)
