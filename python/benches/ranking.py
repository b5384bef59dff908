"""The time of filtering and ranking a table, beside moocore's and paretoset's."""

import argparse
from collections.abc import Callable
from functools import partial
from statistics import geometric_mean
from typing import NamedTuple

import moocore
import numpy as np
from indicators import front, timed
from paretoset import paretorank, paretoset

import pareto_archive as pa

OBJECTIVES = (2, 3, 5, 10)
SIZES = (1_000, 10_000, 100_000, 1_000_000)
# A peer is left out once its times at the smaller sizes predict more seconds than this.
PEER_LIMIT = 5


class Work(NamedTuple):
    ours: Callable
    peers: tuple[Callable, ...]
    agrees: Callable


# The random tables have no equal rows, so paretoset need not look for any.
WORKS = {
    "filter": Work(
        pa.non_dominated,
        (moocore.is_nondominated, partial(paretoset, distinct=False)),
        lambda indices, mask: np.array_equal(indices, np.flatnonzero(mask)),
    ),
    "rank": Work(
        pa.non_dominated_ranks,
        (moocore.pareto_rank, partial(paretorank, distinct=False)),
        lambda ours, theirs: np.array_equal(ours, theirs - theirs.min()),
    ),
}


def cube(size, objectives):
    return np.random.default_rng(0).random((size, objectives))


def sphere(size, objectives):
    return front("concave", size, objectives)


def unusual_tables(points):
    """Sorted and tied tables of the shape of a random front."""
    ascending = points[np.argsort(points[:, 0])]
    chain = np.sort(points, axis=0)
    return {
        "Sorted front": ascending,
        "Reversed front": ascending[::-1].copy(),
        "Chain": chain,
        "Reversed chain": chain[::-1].copy(),
        "Front in tenths": points.round(1),
        "Cube in tenths": np.floor(10 * cube(*points.shape)),
        "All equal": np.ones_like(points),
    }


def is_too_slow(times):
    """Whether a peer with these times would pass the limit at the next size."""
    if not times:
        return False
    growth = times[-1] / times[-2] if len(times) > 1 else 100
    return times[-1] * growth > PEER_LIMIT


def compare(work, tables):
    """Our time on each table, with its ratio to the faster peer's if any peer is fast enough."""
    history = {peer: [] for peer in work.peers}
    for points in tables:
        our_time, our_result = timed(partial(work.ours, points))
        history = {peer: times for peer, times in history.items() if not is_too_slow(times)}
        for peer, times in history.items():
            their_time, their_result = timed(partial(peer, points))
            assert work.agrees(our_result, their_result)
            times.append(their_time)
        best = min((times[-1] for times in history.values()), default=None)
        yield our_time, None if best is None else our_time / best


def print_peers(works, chosen, sizes):
    print("\nOur milliseconds, and our time over the faster peer's\n")
    print("| Objectives | Work |", " | ".join(f"{size:,}" for size in sizes), "|")
    print("| --- " * (2 + len(sizes)) + "|")
    # numba compiles paretoset on its first call.
    paretoset(cube(10, 2), distinct=False)
    ratios = []
    for objectives in chosen:
        for name in works:
            for shape in (cube, sphere):
                results = list(compare(WORKS[name], (shape(size, objectives) for size in sizes)))
                ratios += [ratio for _, ratio in results if ratio]
                cells = [
                    f"{seconds * 1e3:.4g}" + (f" ({ratio:.3f})" if ratio else "")
                    for seconds, ratio in results
                ]
                row = " | ".join([str(objectives), f"{name} a {shape.__name__}", *cells])
                print(f"| {row} |", flush=True)
    mean = geometric_mean(ratios)
    print(f"\n{len(ratios)} ratios, geometric mean {mean:.3f}, greatest {max(ratios):.3f}")


def print_unusual(works, chosen, sizes):
    print("\nOur time over that for a random front\n")
    names = list(unusual_tables(sphere(1, 2)))
    print("| Objectives | Points | Work |", " | ".join(names), "|")
    print("| --- " * (3 + len(names)) + "|")
    for objectives in chosen:
        for size in sizes:
            points = sphere(size, objectives)
            tables = [points, *unusual_tables(points).values()]
            for name in works:
                usual, *others = (timed(partial(WORKS[name].ours, table))[0] for table in tables)
                cells = " | ".join(f"{seconds / usual:.2f}" for seconds in others)
                print(f"| {objectives} | {size:,} | {name} | {cells} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", nargs="+", choices=WORKS, default=list(WORKS))
    parser.add_argument("--objectives", type=int, nargs="+", default=OBJECTIVES)
    parser.add_argument("--sizes", type=int, nargs="+", choices=SIZES, default=SIZES)
    parser.add_argument("--unusual", action="store_true", help="time sorted and tied tables")
    flags = parser.parse_args()
    print_table = print_unusual if flags.unusual else print_peers
    print_table(flags.work, flags.objectives, flags.sizes)


if __name__ == "__main__":
    main()
