"""pymoo's particle swarm CMOPSO on DTLZ2 with five objectives, as it comes and with our archive."""

import matplotlib.pyplot as plt
from pymoo.algorithms.moo.cmopso import CMOPSO
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import pareto_archive as pa

problem = get_problem("dtlz2", n_var=14, n_obj=5)
swarms = {"CMOPSO": CMOPSO(), "with pareto-archive": pa.pymoo.CMOPSO(thinning="hypervolume")}

figure, panels = plt.subplots(1, 2, figsize=(11, 4.5), layout="constrained")
for panel, (name, swarm) in zip(panels, swarms.items(), strict=True):
    objectives = minimize(problem, swarm, ("n_eval", 5_000), seed=1).F
    title = f"{name}: hypervolume {pa.hypervolume(objectives, [1.1] * 5):.3f}"
    print(title)
    pa.plot(objectives, panel).set_title(title)
figure.savefig("with_cmopso.png")
print("drew with_cmopso.png")
