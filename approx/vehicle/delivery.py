"""The Optimal Delivery Strategy (Lu and Zhang 2019, Steps 2 and 3 of A1)."""

from collections.abc import Mapping

from reference.problems import Id, Number, Trip, VehicleInstance


def optimal_trips(instance: VehicleInstance, ready: Mapping[Id, Number]) -> list[Trip]:
    """The best trips for jobs that leave the machine at the times in `ready`.

    Jobs travel in the order in which they are ready. Only the first trip may be short, and each leaves as
    soon as its jobs and the vehicle are there.
    """
    jobs = sorted(ready, key=ready.__getitem__)
    capacity = instance.capacity
    back: Number = 0
    trips = []
    for stop in range(len(jobs) % capacity or capacity, len(jobs) + 1, capacity):
        load = jobs[max(0, stop - capacity) : stop]
        departure = max(back, ready[load[-1]])
        trips.append(Trip(load, departure))
        back = departure + instance.round_trip
    return trips
