"""Speed and quality of the package beside the archives that Python's optimizers come with."""

import argparse
import time
from pathlib import Path
from statistics import geometric_mean, mean, median

import moarchiving
import numpy as np
from deap import base, creator, tools
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.core.population import Population
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.util.archive import MultiObjectiveArchive
from pymoo.util.ref_dirs import get_reference_directions

import pareto_archive as pa

CAPACITY = GENERATION = 100
creator.create("Fitness", base.Fitness, weights=(-1.0, -1.0))
creator.create("Individual", list, fitness=creator.Fitness)

# Each contender prepares a stream in its own types, and returns a function that makes the offers.
# That returns a function that reads out the members' objectives. Only the offers are timed.


def by_insert(rows):
    offers = list(map(tuple, rows.tolist()))

    def run():
        archive = pa.ParetoArchive(CAPACITY)
        for item, offer in enumerate(offers):
            archive.insert(offer, item)
        return lambda: archive.objectives

    return run


def by_extend(rows):
    def run():
        archive = pa.ParetoArchive(CAPACITY)
        archive.extend(rows)
        return lambda: archive.objectives

    return run


def by_moarchiving(rows):
    offers = rows.tolist()

    def run():
        # Its best: no reference point, so that it keeps no hypervolume up to date.
        archive = moarchiving.get_mo_archive(n_obj=2)
        for offer in offers:
            archive.add(offer)
        return lambda: list(archive)

    return run


def in_pymoo(make):
    def prepare(rows):
        # The constraint violation is cached, as it is once a survival has read it.
        generations = [
            Population.new(X=part, F=part, CV=np.zeros((len(part), 1)))
            for part in generations_of(rows)
        ]

        def run():
            archive = make()
            for generation in generations:
                archive = archive.add(generation)
            return lambda: archive.get("F")

        return run

    return prepare


def in_deap(make):
    def prepare(rows):
        individuals = [creator.Individual(row) for row in rows.tolist()]
        for individual in individuals:
            individual.fitness.values = tuple(individual)

        def run():
            fame = make()
            for generation in generations_of(individuals):
                fame.update(generation)
            return lambda: [individual.fitness.values for individual in fame]

        return run

    return prepare


def generations_of(offers):
    return [offers[start : start + GENERATION] for start in range(0, len(offers), GENERATION)]


# In each group, the rest are timed against the first.
GROUPS = [
    {"`insert`": by_insert, "`extend`": by_extend, "moarchiving": by_moarchiving},
    {
        "`pymoo.Archive`": in_pymoo(lambda: pa.pymoo.Archive(CAPACITY)),
        "pymoo's `MultiObjectiveArchive`": in_pymoo(
            lambda: MultiObjectiveArchive(max_size=CAPACITY, truncate_size=CAPACITY)
        ),
    },
    {
        "`deap.Archive`": in_deap(lambda: pa.deap.Archive(CAPACITY)),
        "DEAP's `ParetoFront`": in_deap(tools.ParetoFront),
    },
]


def timed(work, *args, **kwargs):
    start = time.perf_counter()
    result = work(*args, **kwargs)
    return time.perf_counter() - start, result


def own_stream(name, offers):
    seen = []
    record = {"callback": lambda algorithm: seen.append(algorithm.off.get("F"))}
    minimize(get_problem(name), NSGA2(), ("n_eval", offers), seed=1, **record)
    return np.vstack(seen)


def compare_archives(streams, rounds):
    print("| Archive | µs per offer | Times ours | Members | Dominated |\n| --- |" + " ---: |" * 4)
    for group in GROUPS:
        figures = {name: [] for name in group}
        for rows in streams:
            runs = {name: prepare(rows) for name, prepare in group.items()}
            laps = [{name: timed(run) for name, run in runs.items()} for _ in range(rounds)]
            for name in group:
                micros, kept = (
                    1e6 * median(lap[name][0] for lap in laps) / len(rows),
                    laps[0][name][1](),
                )
                figures[name].append((micros, len(kept), pa.dominated_count(kept, rows)))
        ours = None
        for name, each in figures.items():
            times, sizes, dominated = zip(*each, strict=True)
            micros = geometric_mean(times)
            ours = ours or micros
            quality = f"{mean(sizes):.0f} | {mean(dominated):.1f}"
            print(f"| {name} | {micros:.3f} | {micros / ours:.2f} | {quality} |")


def compare_survival():
    """The final population's hypervolume up to 1.1 on the scaled front, and the run's time."""
    print(
        "| Problem, objectives, population, generations "
        "| NSGA-II | NSGA-III | Ours | Share | Time over NSGA-II's |"
    )
    print("| --- |" + " ---: |" * 5)
    half = 0.5**0.5
    for name, variables, population, generations, low, high in [
        ("dtlz1", 7, 92, 400, 0, [0.5] * 3),
        ("dtlz2", 12, 92, 250, 0, [1] * 3),
        ("dtlz3", 12, 92, 1000, 0, [1] * 3),
        ("dtlz5", 12, 92, 250, 0, [half, half, 1]),
        ("dtlz7", 22, 92, 250, [0, 0, 2.614], [0.8594, 0.8594, 6]),
        ("dtlz2", 14, 128, 350, 0, [1] * 5),
        ("dtlz1", 9, 128, 600, 0, [0.5] * 5),
    ]:
        width = len(high)
        problem = get_problem(name, n_var=variables, n_obj=width)
        directions = get_reference_directions(
            "das-dennis", width, n_partitions=12 if width == 3 else 5
        )
        algorithms = [
            NSGA2(population),
            NSGA3(directions, population),
            NSGA2(population, survival=pa.pymoo.Survival()),
        ]
        runs = np.empty((3, len(algorithms), 2))
        for seed, index in np.ndindex(runs.shape[:2]):
            seconds, result = timed(
                minimize, problem, algorithms[index], ("n_gen", generations), seed=seed + 1
            )
            scaled = (result.pop.get("F") - low) / np.subtract(high, low)
            runs[seed, index] = pa.hypervolume(scaled, [1.1] * width), seconds
        (stock, nsga3, ours), seconds = np.median(runs, axis=0).T
        title = f"{name.upper()}, {width}, {population}, {generations}"
        volumes = f"{stock:.3f} | {nsga3:.3f} | {ours:.3f} | {ours / nsga3:.1%}"
        print(f"| {title} | {volumes} | {seconds[2] / seconds[0]:.2f} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "files",
        nargs="*",
        type=Path,
        help="streams of two minimized objectives (default: pymoo's NSGA-II on ZDT)",
    )
    parser.add_argument("--offers", type=int, default=25_000, help="the length of our own streams")
    parser.add_argument("--rounds", type=int, default=3, help="timings, of which the median counts")
    parser.add_argument("--survival", action="store_true", help="compare survivals instead")
    args = parser.parse_args()
    if args.survival:
        compare_survival()
    else:
        streams = [np.loadtxt(file) for file in args.files]
        streams = streams or [own_stream(f"zdt{number}", args.offers) for number in (1, 2, 3, 4, 6)]
        compare_archives(streams, args.rounds)
