"""Choosing the hand cells to release so that a wall has a tiling.

Disagreements are edges of a graph, of which a smallest vertex cover is released. Each component
that still has no tiling gets one more cell at a time. Last, whatever fits again is taken back.
"""

from solver.bricks.survey import Finding, Survey, link, survey
from solver.bricks.tiling import is_solvable
from solver.canvas import BOTTOM, FREE, LEFT, RIGHT, TOP
from solver.local.cover import smallest_cover
from solver.local.trial import Trial

TRIALS = 12  # hand cells tried round a component with no tiling
HORIZON = 24  # cells surveyed for one trial, at least
SURVEYED = 4000  # cells surveyed for all the trials of one step, if that allows more


def stuck_components(trial: Trial, suspects: list[int]) -> list[Survey]:
    """The components without a tiling among those of the loose cells given. Exact; linear.

    If confinement may be to blame for one, the trial is set free and asked again.
    """
    stuck = _stuck(trial, suspects)
    if any(not trial.hemmed.isdisjoint(found.cells) for found in stuck):
        trial.confine(None)
        return _stuck(trial, suspects)
    return stuck


def _stuck(trial: Trial, suspects: list[int]) -> list[Survey]:
    solvable: set[int] = set()
    seen: set[int] = set()
    stuck = []
    for cell in suspects:
        if cell not in solvable and cell not in seen and not trial.is_held(cell):
            found = survey(cell, trial.legs, solvable=solvable)
            if is_solvable(found):
                solvable.update(found.cells)
            else:
                seen.update(found.cells)
                stuck.append(found)
    return stuck


def stitch(trial: Trial, clashing: list[int], suspects: list[int], offset: int) -> list[int]:
    """Release cells until the clashing ones agree and the suspects' components have tilings.

    Returns the cells of the components that their pins alone leave without one.
    """
    roots = _cover(trial, clashing, offset) + suspects
    extras: list[int] = []
    hopeless: set[int] = set()
    while stuck := stuck_components(trial, [root for root in roots if root not in hopeless]):
        if not trial.confined:  # else all must be looked at again, should the trial be set free
            roots = [found.cells[0] for found in stuck]
        for found in stuck:
            horizon = max(HORIZON, SURVEYED // len(stuck)) + 2 * len(found.cells)
            released = _cure(trial, found.cells[0], horizon)
            if released is None:
                hopeless.update(found.cells)
            else:
                extras += released
    take_back(trial, [*extras, *_released_neighbours(trial, extras)])
    return sorted(hopeless)


def take_back(trial: Trial, cells: list[int]) -> None:
    """Hold again each of these released cells that fits, and then its neighbours if they do."""
    horizon = max(HORIZON, SURVEYED // max(1, len(cells)))
    pending = list(cells)
    for cell in pending:
        if not trial.is_released(cell):
            continue
        trial.include(cell)
        if trial.opponents(cell):
            continue
        neighbours = [link(leg) for leg in trial.legs(cell) if leg < FREE]
        trial.toggle(cell)
        if not all(_surely_solvable(survey(other, trial.legs, horizon)) for other in neighbours):
            trial.toggle(cell)
        else:
            pending += neighbours


def _surely_solvable(found: Survey) -> bool:
    return found.finding is not Finding.TOO_LARGE and is_solvable(found)


def _released_neighbours(trial: Trial, cells: list[int]) -> list[int]:
    return [other for cell in cells for other in trial.surroundings(cell)[0] if trial.is_released(other)]


def _cover(trial: Trial, clashing: list[int], offset: int) -> list[int]:
    """Release one cell of every pair that disagrees, and each cell that disagrees with a pin."""
    opponents = {cell: trial.opponents(cell) for cell in clashing}
    for other in {other for others in opponents.values() for other in others} - opponents.keys():
        opponents[other] = trial.opponents(other)
    forced = {cell for cell, others in opponents.items() if cell in others}
    graph = {
        cell: [other for other in others if other in opponents and other not in forced]
        for cell, others in sorted(opponents.items())
        if cell not in forced
    }
    cover = sorted(forced) + smallest_cover(graph, lambda cell: _awkwardness(trial.legs(cell), offset))
    for cell in cover:
        trial.toggle(cell)
    return cover


def _awkwardness(legs: list[int], offset: int) -> int:
    """How badly a cell with these legs would sit: 0 well, 1 as a near-cross, 2 not at all."""
    steps = [abs(legs[a] - legs[b]) for a, b in ((TOP, BOTTOM), (LEFT, RIGHT)) if min(legs[a], legs[b]) >= 0]
    if len(steps) == 2 and (steps[0] == 0) == (steps[1] == 0):
        return 2
    return any(0 < step < offset for step in steps)


def _cure(trial: Trial, root: int, horizon: int) -> list[int] | None:
    """Release held cells round a component until it looks solvable; None, and no change, if none helps.

    Three cells complete a block of 2 x 2, so this is short unless pins hem the component in.
    """
    released: list[int] = []
    while not is_solvable(found := survey(root, trial.legs, horizon)):
        horizon = max(horizon, 2 * len(found.cells) + HORIZON)
        candidates = _candidates(trial, found)
        if not candidates:
            for cell in released:
                trial.toggle(cell)
            return None
        for cell in candidates[:TRIALS]:
            trial.toggle(cell)
            if is_solvable(survey(cell, trial.legs, horizon)):
                return [*released, cell]
            trial.toggle(cell)
        trial.toggle(candidates[0])
        released.append(candidates[0])
    return released


def _candidates(trial: Trial, found: Survey) -> list[int]:
    """The held cells across the component's unpinned legs: those with most loose neighbours first,
    as they may close a cycle, and then those nearest to its root."""
    held: dict[int, None] = {}
    for cell in found.cells:
        for other, pin in zip(*trial.surroundings(cell), strict=True):
            if pin == FREE and trial.is_held(other):
                held[other] = None
        if len(held) > 2 * TRIALS:
            break
    return sorted(held, key=lambda cell: -sum(leg < 0 for leg in trial.legs(cell)))
