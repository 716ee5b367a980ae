"""Finds ruled tables: rulings that cross make a grid, and a missing stretch of ruling merges two cells."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from extract.layout.sheet import Rule

_TOUCH = 2.5
# Nothing can be printed between two lines that are nearer, so they are a double border.
_NARROWEST_CELL = 5.0
# More rulings than this on one page are a drawing.
_MOST_RULES = 1000

Slot = tuple[int, int]


@dataclass(frozen=True, slots=True, eq=False)
class Grid:
    xs: list[float]
    ys: list[float]
    owners: dict[Slot, Slot]
    """For each (row, column), the top left slot of the cell that covers it."""

    def cell_at(self, x: float, y: float) -> Slot | None:
        return self.owners.get((bisect_right(self.ys, y) - 1, bisect_right(self.xs, x) - 1))


def find_grids(level: Iterable[Rule], upright: Iterable[Rule]) -> list[Grid]:
    level_rules, upright_rules = merge_rules(level), merge_rules(upright)
    if len(level_rules) + len(upright_rules) > _MOST_RULES:
        return []
    grids = (_grid(*group) for group in _crossing_groups(level_rules, upright_rules))
    return [grid for grid in grids if len(grid.xs) > 2 and len(grid.ys) > 1]


def merge_rules(rules: Iterable[Rule]) -> list[Rule]:
    """Joins the stretches in which a line is drawn, sorted by position."""
    snapped: list[Rule] = []
    for rule in sorted(rules):
        is_in_line = snapped and rule.at - snapped[-1].at <= _TOUCH
        snapped.append(Rule(snapped[-1].at, rule.start, rule.end) if is_in_line else rule)
    merged: list[Rule] = []
    for at, stretches in groupby(sorted(snapped), key=lambda rule: rule.at):
        merged.append(next(stretches))
        for stretch in stretches:  # noqa: B031 - the first was taken on purpose
            if stretch.start <= merged[-1].end + _TOUCH:
                merged[-1] = Rule(at, merged[-1].start, max(merged[-1].end, stretch.end))
            else:
                merged.append(stretch)
    return [rule for rule in merged if rule.end - rule.start > _NARROWEST_CELL]


def _crossing_groups(level: list[Rule], upright: list[Rule]) -> Iterator[tuple[list[Rule], list[Rule]]]:
    heights = [rule.at for rule in level]
    groups: list[tuple[set[Rule], list[Rule]]] = []
    for post in upright:
        reached = level[bisect_left(heights, post.start - _TOUCH) : bisect_right(heights, post.end + _TOUCH)]
        crossed = {rule for rule in reached if rule.start - _TOUCH <= post.at <= rule.end + _TOUCH}
        if crossed:
            linked = [group for group in groups if not crossed.isdisjoint(group[0])]
            groups = [group for group in groups if crossed.isdisjoint(group[0])]
            posts = [post, *(other for group in linked for other in group[1])]
            groups.append((crossed.union(*(group[0] for group in linked)), posts))
    return ((sorted(rules), sorted(posts)) for rules, posts in groups)


def _grid(level: list[Rule], upright: list[Rule]) -> Grid:
    xs, ys = _borders(upright, level), _borders(level, upright)
    walls, floors = _at_each(xs, upright), _at_each(ys, level)
    owners: dict[Slot, Slot] = {}
    for row in range(len(ys) - 1):
        y = (ys[row] + ys[row + 1]) / 2
        for column in range(len(xs) - 1):
            x = (xs[column] + xs[column + 1]) / 2
            if column and not any(rule.start <= y <= rule.end for rule in walls[column]):
                owners[row, column] = owners[row, column - 1]
            elif row and not any(rule.start <= x <= rule.end for rule in floors[row]):
                owners[row, column] = owners[row - 1, column]
            else:
                owners[row, column] = (row, column)
    return Grid(xs, ys, owners)


def _borders(rules: list[Rule], across: list[Rule]) -> list[float]:
    """Where a table has no outer border, the ends of the lines across it stand in."""
    ends = (min(rule.start for rule in across), max(rule.end for rule in across))
    borders: list[float] = []
    for at in sorted([*ends, *(rule.at for rule in rules)]):
        if not borders or at - borders[-1] > _NARROWEST_CELL:
            borders.append(at)
    return borders


def _at_each(borders: Sequence[float], rules: list[Rule]) -> list[list[Rule]]:
    at_border: list[list[Rule]] = [[] for _ in borders]
    for rule in rules:
        at_border[bisect_right(borders, rule.at) - 1].append(rule)
    return at_border
