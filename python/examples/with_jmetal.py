"""jMetalPy's SMPSO on DTLZ2, with its own archive of leaders and with ours."""

import logging

import matplotlib.pyplot as plt
import numpy as np
from jmetal.algorithm.multiobjective.smpso import SMPSO
from jmetal.operator.mutation import PolynomialMutation
from jmetal.problem import DTLZ2
from jmetal.util.archive import CrowdingDistanceArchive
from jmetal.util.termination_criterion import StoppingByEvaluations

import pareto_archive as pa

logging.getLogger("jmetal").setLevel(logging.WARNING)

archives = {
    "SMPSO": CrowdingDistanceArchive(100),
    "with pareto-archive": pa.jmetal.Archive(100, thinning="hypervolume"),
}
figure, panels = plt.subplots(1, 2, figsize=(10, 4.5), subplot_kw={"projection": "3d"})
for panel, (name, leaders) in zip(panels, archives.items(), strict=True):
    problem = DTLZ2()
    rng = np.random.default_rng(1)  # The mutation needs it too, for a run that repeats.
    mutation = PolynomialMutation(1 / problem.number_of_variables(), rng=rng)
    stop = StoppingByEvaluations(10_000)
    swarm = SMPSO(problem, 100, mutation, leaders, termination_criterion=stop, rng=rng)
    swarm.run()

    objectives = [solution.objectives for solution in swarm.result()]
    title = f"{name}: hypervolume {pa.hypervolume(objectives, [1.1] * 3):.3f}"
    print(title)
    pa.plot(objectives, panel).set(title=title, xlim=(0, 1.5), ylim=(0, 1.5), zlim=(0, 1.5))
figure.savefig("with_jmetal.png")
print("drew with_jmetal.png")
