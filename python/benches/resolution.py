"""An archive with a resolution beside Platypus's EpsilonBoxArchive. It fails if they disagree."""

import argparse
import time

import platypus
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import pareto_archive as pa

# The problem, its number of objectives, and the resolution.
CASES = (("zdt1", 2, 0.01), ("zdt1", 2, 0.001), ("dtlz2", 3, 0.05), ("dtlz2", 5, 0.15))


def record(name, width, offers):
    """All that NSGA-II evaluates."""
    rows = []
    problem = get_problem(name) if width == 2 else get_problem(name, n_obj=width)
    problem.callback = lambda _, out: rows.extend(out["F"].tolist())
    minimize(problem, NSGA2(100), ("n_eval", offers), seed=1)
    return rows


def run_platypus(rows, resolution):
    """The seconds, and the positions of the members. Making its solutions is not timed."""
    problem = platypus.Problem(0, len(resolution))
    solutions = [platypus.Solution(problem) for _ in rows]
    for position, (solution, row) in enumerate(zip(solutions, rows, strict=True)):
        solution.objectives[:] = row
        solution.position = position
    archive = platypus.EpsilonBoxArchive(resolution)
    start = time.perf_counter()
    for solution in solutions:
        archive.add(solution)
    return time.perf_counter() - start, sorted(solution.position for solution in archive)


def run_ours(rows, resolution):
    archive = pa.ParetoArchive(resolution=resolution)
    start = time.perf_counter()
    for position, row in enumerate(rows):
        archive.insert(row, position)
    return time.perf_counter() - start, sorted(archive.items)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--offers", type=int, default=10_000)
    offers = parser.parse_args().offers
    print("| Problem, objectives | Resolution | Members | `insert`, µs | Platypus, µs | Ratio |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for name, width, step in CASES:
        rows = record(name, width, offers)
        theirs, expected = run_platypus(rows, [step] * width)
        ours, members = sorted(run_ours(rows, [step] * width) for _ in range(5))[2]
        if members != expected:
            raise SystemExit(f"the members differ on {name} at the resolution {step}")
        times = f"{ours / len(rows) * 1e6:.2f} | {theirs / len(rows) * 1e6:,.0f}"
        case = f"{name.upper()}, {width} | {step}"
        print(f"| {case} | {len(members)} | {times} | {theirs / ours:,.0f} |")


if __name__ == "__main__":
    main()
