"""The figures of the errata for groups, each derived from its instance."""

from verify.errata.groups import ERRATA

FOUND = {erratum.name: erratum for erratum in ERRATA}


def test_the_printed_lower_end_gives_a_negative_lot():
    # Machine 1 has a = ⌊−5/1⌋ + 1 = −4. Machine 2 takes b = 6 of the 2 items, which leaves −4.
    shown = FOUND["groups-negative-lot"].reproduce()
    assert shown.reproduced
    assert "[-4, 6]" in shown.printed
    assert "[1, 1]" in shown.repaired


def test_the_printed_bisection_finds_no_schedule():
    # From [5, 15], every midpoint leaves a deadline below 10/1.01, until the width is 5/8.
    shown = FOUND["groups-untried-upper-bound"].reproduce()
    assert shown.reproduced
    assert "10, 25/2, 55/4, 115/8 find 0" in shown.printed
    assert "value 15" in shown.repaired
