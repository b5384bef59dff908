"""pymoo's NSGA-II on DTLZ2, as it comes and with our survival, archive and termination."""

import matplotlib.pyplot as plt
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import pareto_archive as pa

problem = get_problem("dtlz2", n_obj=3)
ours = NSGA2(survival=pa.pymoo.Survival(), archive=pa.pymoo.Archive(100))
result = minimize(problem, ours, pa.pymoo.Termination(), seed=1)
evaluations = result.algorithm.evaluator.n_eval
print(f"the front stalled after {evaluations} evaluations")
results = {
    "NSGA-II": minimize(problem, NSGA2(), ("n_eval", evaluations), seed=1).F,
    "with pareto-archive": result.archive,
}

figure, panels = plt.subplots(1, 2, figsize=(10, 4.5), subplot_kw={"projection": "3d"})
for panel, (name, objectives) in zip(panels, results.items(), strict=True):
    title = f"{name}: hypervolume {pa.hypervolume(objectives, [1.1] * 3):.3f}"
    print(title)
    pa.plot(objectives, panel).set_title(title)
panels[1].legend()
figure.savefig("with_pymoo.png")
print("drew with_pymoo.png")
