"""The errata of Zhao and Li 2022, with figures derived from their instances."""

from verify.errata.batch import ERRATA

OUTLINE, SIZE_INDEX = ERRATA


def test_the_printed_outlines_exclude_the_optimum():
    # For 12, job 3 has machine 2 to itself and job 4 runs on machine 3 from 4 to 6. So job 2 is on
    # machine 1 and job 1 on machine 3, which the property forbids. Next best: jobs 2 and 4 together, 14.
    found = OUTLINE.reproduce()
    assert found.reproduced
    assert "has the value 14; the optimum is 12" in found.printed


def test_the_size_index_passes_the_printed_bound():
    # The unit is 1/2, so 18 is 36 units; (3/2)·16 = 24.
    found = SIZE_INDEX.reproduce()
    assert found.reproduced
    assert "index 36, and the printed bound is 24" in found.printed
