"""jMetalPy's SMPSO and pymoo's CMOPSO on DTLZ2, as they come and led by our archive."""

import argparse
import logging
import time

import moocore
import numpy as np
from jmetal.algorithm.multiobjective.smpso import SMPSO
from jmetal.operator.mutation import PolynomialMutation
from jmetal.problem import DTLZ2
from jmetal.util.archive import CrowdingDistanceArchive, DistanceBasedArchive
from jmetal.util.termination_criterion import StoppingByEvaluations
from problems import REFERENCE
from pymoo.algorithms.moo.cmopso import CMOPSO
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import pareto_archive as pa

OBJECTIVES = 5
VARIABLES = OBJECTIVES + 9
SIZE = 100
THINNINGS = ["coverage", "hypervolume"]


def run_smpso(archive, evaluations, seed):
    if archive == "stock":
        leaders = CrowdingDistanceArchive(SIZE)
    elif archive == "distance-based":
        leaders = DistanceBasedArchive(SIZE, random_seed=seed)
    else:
        leaders = pa.jmetal.Archive(SIZE, thinning=archive)
    rng = np.random.default_rng(seed)
    swarm = SMPSO(
        DTLZ2(VARIABLES, OBJECTIVES),
        SIZE,
        PolynomialMutation(1 / VARIABLES, rng=rng),
        leaders,
        termination_criterion=StoppingByEvaluations(evaluations),
        rng=rng,
    )
    swarm.run()
    return [solution.objectives for solution in swarm.result()]


def run_cmopso(archive, evaluations, seed):
    swarm = CMOPSO(SIZE) if archive == "stock" else pa.pymoo.CMOPSO(SIZE, thinning=archive)
    problem = get_problem("dtlz2", n_var=VARIABLES, n_obj=OBJECTIVES)
    return minimize(problem, swarm, ("n_eval", evaluations), seed=seed).F


def score(run, archive, evaluations, seed):
    """The result's share of the box up to the reference point, and the run's processor time."""
    start = time.process_time()
    objectives = run(archive, evaluations, seed)
    seconds = time.process_time() - start
    return moocore.hypervolume(objectives, ref=REFERENCE) / REFERENCE**OBJECTIVES, seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--evaluations", type=int, default=10_000)
    parser.add_argument("--seeds", type=int, default=3)
    args = parser.parse_args()
    logging.getLogger("jmetal").setLevel(logging.WARNING)

    print("| Swarm | Archive | Median hypervolume | Median seconds |")
    print("| --- | --- | ---: | ---: |")
    for name, run, stock_archives in [
        ("jMetalPy's SMPSO", run_smpso, ["stock", "distance-based"]),
        ("pymoo's CMOPSO", run_cmopso, ["stock"]),
    ]:
        for archive in [*stock_archives, *THINNINGS]:
            seeds = range(1, args.seeds + 1)
            scores = [score(run, archive, args.evaluations, seed) for seed in seeds]
            hypervolume, seconds = np.median(scores, axis=0)
            print(f"| {name} | {archive} | {hypervolume:.3f} | {seconds:.2f} |", flush=True)


if __name__ == "__main__":
    main()
