"""The tables and the chart."""

from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from statistics import geometric_mean

from benchmarks.reach.families import families
from benchmarks.reach.measuring import Result
from benchmarks.reach.methods import METHODS
from reference.problems import VARIANTS

_US = "schedcheck"
_SUITES = {"published": False, "seeded": True}


def _time(result: Result) -> float:
    """A time-out counts as the limit."""
    return result["limit"] if result["optimum"] is None else min(result["seconds"], result["limit"])


def _cell(results: list[Result], ours: dict[tuple[str, str], Result]) -> str:
    if not results:
        return "–"
    proved = sum(each["optimum"] is not None for each in results)
    mean = geometric_mean(map(_time, results))
    text = f"{proved}/{len(results)}, {1000 * mean:,.0f} ms"
    paired = [(each, ours[key]) for each in results if (key := (each["family"], each["name"])) in ours]
    if paired and not results[0]["method"].startswith(_US):
        text += f", {geometric_mean(_time(theirs) / _time(mine) for theirs, mine in paired):,.1f}×"
    return text


def tables(results: list[Result]) -> Iterator[str]:
    """Each cell: proved, the geometric mean time, and for a peer its time over ours on the same instances."""
    ours = {(each["family"], each["name"]): each for each in results if each["method"] == _US}
    for suite, is_seeded in _SUITES.items():
        chosen = [each for each in results if (each["family"] in VARIANTS) == is_seeded]
        methods = [name for name in METHODS if any(each["method"] == name for each in chosen)]
        if not methods:
            continue
        yield f"\n| {suite} | {' | '.join(methods)} |\n|{' --- |' * (len(methods) + 1)}"
        rows = {family: [each for each in chosen if each["family"] == family] for family in families()}
        for family, row in (rows | {"all": chosen}).items():
            if row:
                cells = (_cell([each for each in row if each["method"] == name], ours) for name in methods)
                yield f"| {family} | {' | '.join(cells)} |"
        peaks = (max(each["megabytes"] for each in chosen if each["method"] == name) for name in methods)
        yield f"| peak memory | {' | '.join(f'{peak} MB' for peak in peaks)} |"


def disagreements(results: list[Result]) -> Iterator[str]:
    ours = {(each["family"], each["name"]): each["optimum"] for each in results if each["method"] == _US}
    for each in results:
        expected = each["published"] or ours.get((each["family"], each["name"]))
        # Only the big-M baseline answers in floats.
        tolerance = Fraction(1, 10**4) if each["method"] == "big-M" else 0
        if each["optimum"] and expected and abs(Fraction(each["optimum"]) - Fraction(expected)) > tolerance:
            yield f"{each['method']} gives {each['optimum']} for {each['family']}, {each['name']}, not {expected}"


def draw(results: list[Result], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 4.2), layout="constrained")
    for axes, (suite, is_seeded) in zip(figure.subplots(1, 2), _SUITES.items(), strict=True):
        for index, name in enumerate(METHODS):
            own = [
                each
                for each in results
                if each["method"] == name and (each["family"] in VARIANTS) == is_seeded
            ]
            times = sorted(_time(each) for each in own if each["optimum"] is not None)
            if own:
                steps = [*times, own[0]["limit"]], [*range(1, len(times) + 1), len(times)]
                axes.step(*steps, where="post", color=f"C{index}", label=f"{name} (of {len(own)})")
        axes.set(xscale="log", xlabel="seconds", ylabel="instances proved", title=f"{suite} instances")
        axes.grid(alpha=0.3)
        if axes.lines:
            axes.legend(fontsize="small", loc="upper center", bbox_to_anchor=(0.5, -0.18), ncols=2)
    figure.savefig(path, dpi=110)
