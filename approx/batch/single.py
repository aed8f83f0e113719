"""The schedule of one batch."""

from approx.catalogue import Guarantee, catalogued
from approx.machine_order import by_flexibility
from reference.problems import Batch, BatchInstance, BatchSchedule


@catalogued("batch-single", variant="batch", guarantee=Guarantee.constant(3), source="Zhao and Li 2022, §2")
def batch_single(instance: BatchInstance) -> BatchSchedule:
    """Wait for the latest release, then run all jobs as one batch on the most flexible machine.

    Guarantee: 3. Time: O(n), besides ordering the machines. Source: Zhao and Li 2022, §2.
    """
    start = max(job.release for job in instance.jobs)
    return BatchSchedule([Batch([job.id for job in instance.jobs], by_flexibility(instance)[-1], start)])
