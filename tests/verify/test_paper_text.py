"""A trace as the terminal shows it."""

from fractions import Fraction

from approx.trace import Trace
from reference.problems import Job, ParallelInstance
from verify.reports.paper_text import trace_text
from verify.reports.text import as_string


def test_long_fractions_are_shortened_but_short_ones_and_ids_stay():
    power = Fraction(101, 100) ** 100  # 2.7048138..., with 200 digits below the line.
    instance = ParallelInstance(1, [Job(power, Fraction(1, 3), id="2/4")])
    trace = Trace({"unit": power, "grid": Fraction(1, 30_000)}, value=power)
    trace.record("lengths", "Lemma 5", "Round.", instance=lambda: instance)
    text = as_string(trace_text(trace))
    assert "unit ≈ 2.70481, grid = 1/30000 ≈ 0.0000333333" in text
    assert "computed ≈ 2.70481" in text
    assert "2/4 ≈ 2.70481 1/3 ≈ 0.333" in " ".join(text.split())
