"""The binary tree of the processing sets (§3)."""

from collections import deque
from collections.abc import Collection, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Tree:
    """Vertices 0 to m − 1 are the machines. Sons come before their father, so the root is the last.

    `sizes` counts the machines below each vertex, and `vertex_of` gives the vertex of each processing set.
    """

    sons: list[tuple[int, ...]]
    sizes: list[int]
    vertex_of: dict[Sequence[int], int]

    @property
    def root(self) -> int:
        return len(self.sons) - 1


def binary_tree(machines: int, sets: Collection[Sequence[int]]) -> Tree:
    """The tree of nested `sets`. Where a set has over two sons, they are paired off under new vertices."""
    tree = Tree([()] * machines, [1] * machines, {})
    everywhere = range(1, machines + 1)
    outermost = {machine: machine - 1 for machine in everywhere}
    for members in [*sorted(sets, key=len), everywhere]:
        orphans = deque(dict.fromkeys(outermost[machine] for machine in members))
        while len(orphans) > 1:
            left, right = orphans.popleft(), orphans.popleft()
            tree.sons.append((left, right))
            tree.sizes.append(tree.sizes[left] + tree.sizes[right])
            orphans.append(tree.root)
        tree.vertex_of[members] = orphans[0]
        outermost.update(dict.fromkeys(members, orphans[0]))
    return tree
