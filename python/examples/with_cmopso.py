"""pymoo's particle swarm CMOPSO on DTLZ2 with five objectives, as it comes and with our archive."""

import matplotlib.pyplot as plt
from pymoo.algorithms.moo.cmopso import CMOPSO
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import pareto_archive as pa

problem = get_problem("dtlz2", n_var=14, n_obj=5)
swarms = {"CMOPSO": CMOPSO(), "with pareto-archive": pa.pymoo.CMOPSO(thinning="hypervolume")}

figure, panel = plt.subplots(figsize=(8, 5), layout="constrained")
for name, swarm in swarms.items():
    objectives = minimize(problem, swarm, ("n_eval", 5_000), seed=1).F
    share = pa.hypervolume(objectives, [1.1] * 5) / 1.1**5
    label = f"{name}: hypervolume {share:.3f} of the box"
    print(label)
    pa.plot(objectives, panel, label=label, alpha=0.6)
figure.legend(loc="outside upper center", ncols=2)
figure.savefig("with_cmopso.png")
print("drew with_cmopso.png")
