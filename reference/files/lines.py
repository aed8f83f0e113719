"""Lines of numbers, which the benchmark formats are made of."""

from collections.abc import Sequence
from typing import NamedTuple

from reference.files.source import located
from reference.problems import InputError, Number, exact, whole
from reference.problems.numbers import MAX_JOBS

_MOST_LINES = 2 * MAX_JOBS + 100
_MOST_WORDS = 12_000_000


class Line(NamedTuple):
    """A line that is not blank, with its number in the file."""

    number: int
    words: list[str]

    def error(self, reason: str) -> InputError:
        return InputError(reason, where=f"line {self.number}")

    def size(self, position: int, name: str, most: int) -> int:
        """The count of jobs or machines at `position`."""
        with located(f"line {self.number}"):
            return whole(self.words[position], name, most=most)

    def numbers(self) -> list[Number]:
        # Short integers are nearly all there is, and need none of the slower parsing.
        if all(len(word) < 20 and word.isascii() and word.isdigit() for word in self.words):
            return [int(word) for word in self.words]
        with located(f"line {self.number}"):
            return [exact(word) for word in self.words]

    def row(self, width: int, meaning: str) -> list[Number]:
        """Exactly `width` numbers."""
        if len(self.words) != width:
            raise self.error(f"has {len(self.words):,} numbers, not {width:,}; give {meaning}")
        return self.numbers()

    def expect(self, announced: int, found: Sequence[object]) -> None:
        """Check the count of jobs that this line gives."""
        if len(found) != announced:
            cure = "see whether the file is cut off" if len(found) < announced else "remove the extra ones"
            raise self.error(
                f"announces {announced:,} jobs but gives {len(found):,}; correct the count, or {cure}"
            )


def split_lines(text: str) -> list[Line]:
    """The counts come first, since the words of a file can take a hundred times its size."""
    if text.count("\n") > _MOST_LINES:
        raise InputError(f"has over {_MOST_LINES:,} lines; an instance has at most {MAX_JOBS:,} jobs")
    if (
        len(text) > 2 * _MOST_WORDS
        and sum(len(text[i : i + 2**20].split()) for i in range(0, len(text), 2**20)) > _MOST_WORDS
    ):
        raise InputError(f"has over {_MOST_WORDS:,} numbers; split it into smaller files")
    numbered = enumerate(text.split("\n"), 1)
    return [Line(number, words) for number, line in numbered if (words := line.split())]
