"""How fast the solver is, as ratios measured in one run: python -m benchmarks.solver_speed

Times are CPU times, the best of several; memory is the peak that tracemalloc sees.
"""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from statistics import median

import numpy as np

from benchmarks.solver_boards import BOARDS, Edges, Mask, smiley
from benchmarks.solver_sat import clauses, is_satisfiable
from solver import Look, solve_grid
from solver.local import Site, repair, solve_site

LARGE, SMALL, FOR_SAT = 1024, 324, 128  # sides; LARGE has ten times the cells of SMALL
LOOK = Look(coursing=0.75, max_run_x=4, max_run_y=2, variation=0.5, least_offset=3)
SETTINGS = {"plain": (3, None), "look": (11, LOOK)}


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    times: list[float] = []
    while len(times) < repeats and sum(times) < 3:
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def growth(large: Callable[[], object], small: Callable[[], object], rounds: int = 5) -> float:
    """How many times as long the large job takes: the median of rounds that each run it and ten small ones.

    Equally long turns meet the same disturbances, where the best of a short job's runs would escape them.
    """
    return median(10 * seconds(large, 1) / sum(seconds(small, 1) for _ in range(10)) for _ in range(rounds))


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def floor() -> None:
    """Draw a random colour for every edge, and sum them along the rows and the columns."""
    rng = np.random.default_rng(0)
    rng.integers(3, size=(LARGE + 1, LARGE)).cumsum(axis=0)
    rng.integers(3, size=(LARGE, LARGE + 1)).cumsum(axis=1)


def board(name: str, side: int, colours: int) -> tuple[Mask, Edges, Edges, int]:
    draw, pin = BOARDS[name]
    region = draw(side)
    return region, *pin(region, colours), colours


def job(name: str, side: int, setting: str) -> Callable[[], object]:
    colours, look = SETTINGS[setting]
    return partial(solve_grid, *board(name, side, colours), look=look)


def print_shapes() -> None:
    base = seconds(floor, 9)
    print(f"Floor at {LARGE} x {LARGE}: {base * 1000:.0f} ms. Boundaries are pinned to random colours.")
    print("A 'rigid' board's boundary instead leaves it exactly one tiling.")
    print("'plain' is 3 colours; 'look' is 11 colours, coursing 0.75, runs of 4 x 2, offset 3.\n")
    print(
        f"{'shape':20}{'ms':>7}{'/ floor':>9}{'target':>8}{'10x cells: time':>17}{'memory':>8}{'target':>8}"
    )
    for shape in BOARDS:
        for setting in SETTINGS:
            large, small = job(shape, LARGE, setting), job(shape, SMALL, setting)
            taken = seconds(large)
            target = 6 if shape == "smiley" else 100
            print(
                f"{shape + ', ' + setting:20}{taken * 1000:7.0f}{taken / base:9.1f}{target:8}"
                f"{growth(large, small):17.1f}{peak_bytes(large) / peak_bytes(small):8.1f}{13:8}",
                flush=True,
            )


def print_sat() -> None:
    print(f"\nBeside CaDiCaL at {FOR_SAT} x {FOR_SAT}, 3 colours, not counting the making of the clauses.\n")
    print(f"{'shape':20}{'ms':>7}{'SAT ms':>9}{'ratio':>8}{'same verdict':>14}")
    for shape in BOARDS:
        problem = board(shape, FOR_SAT, 3)
        formula = clauses(*problem)
        ours, theirs = seconds(partial(solve_grid, *problem)), seconds(partial(is_satisfiable, formula), 2)
        agree = is_satisfiable(formula) != solve_grid(*problem).unsolved.any()
        print(f"{shape:20}{ours * 1000:7.1f}{theirs * 1000:9.0f}{theirs / ours:8.0f}{agree!s:>14}")


def smiley_in_running_bond(side: int) -> Site:
    hand = np.empty((side, side, 4), np.int8)
    hand[::2], hand[1::2] = (2, 8, 5, 5), (8, 2, 5, 5)
    hand[smiley(side)] = -1
    across, upright = np.full((side + 1, side), -1, np.int8), np.full((side, side + 1), -1, np.int8)
    return Site(
        region=np.ones((side, side), np.bool_),
        hand=hand,
        pinned_horizontal=across,
        pinned_vertical=upright,
        horizontal=across.copy(),
        vertical=upright.copy(),
        released=np.zeros((side, side), np.bool_),
        conflict=np.zeros((side, side), np.uint8),
        colours=11,
    )


def dab_seconds(site: Site) -> float:
    """The median cost of painting 6 x 6 automatic cells, at places across the smiley's rim."""
    side, times = site.region.shape[0], []
    for top in range(side // 2 - 40, side // 2 + 40, 2):
        cells = ((top + np.arange(6))[:, None] * side + side // 50 - 2 + np.arange(6)).ravel()
        site.hand.reshape(-1, 4)[cells] = -1
        dab = partial(repair, site, cells, cells, look=LOOK, seed=top, stitch=True)
        times.append(seconds(dab, 3))
        for layer, (indices, values) in dab().items():
            getattr(site, layer).put(indices, values)
    return median(times)


def print_editing() -> None:
    print("\nA smiley in running bond, with the look.\n")
    print(f"{'side':16}{'whole ms':>10}{'dab ms':>9}{'whole / dab':>13}")
    for side in (FOR_SAT, LARGE):
        site = smiley_in_running_bond(side)
        whole = seconds(partial(solve_site, site, look=LOOK, seed=0, stitch=True))
        dab = dab_seconds(site)
        print(f"{side:<16}{whole * 1000:10.1f}{dab * 1000:9.1f}{whole / dab:13.0f}")


def main() -> None:
    print_shapes()
    print_sat()
    print_editing()


if __name__ == "__main__":
    main()
