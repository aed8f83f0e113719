from verify.errata.nested import ERRATA


def test_the_printed_order_loses_one_unit():
    # Both jobs take 1. The one with delivery 5 arrives at 2 + 5 if it runs second, and at 1 + 5 if first.
    (erratum,) = ERRATA
    result = erratum.reproduce()
    assert result.reproduced
    assert "gives 7, and the optimum is 6" in result.printed
    assert "gives 6" in result.repaired
