"""Drive lpkit-cbc from PuLP, and print what PuLP makes of each answer."""
import shutil

import pulp


def solver(**options):
    return pulp.COIN_CMD(path=shutil.which("lpkit-cbc"), msg=False, **options)


def workshop(category):
    problem = pulp.LpProblem("workshop", pulp.LpMaximize)
    x = pulp.LpVariable("x", 0, 3)
    y = pulp.LpVariable("y", 0, cat=category)
    problem += 3 * x + 2 * y + 100
    problem += x + y <= 4.5, "cap"
    problem += x + 3 * y <= 9, "lab"
    return problem, x, y


def show(label, problem, *values):
    print(label, pulp.LpStatus[problem.status], *(round(v, 9) for v in values))


problem, x, y = workshop("Continuous")
problem.solve(solver())
cap, lab = problem.constraints["cap"], problem.constraints["lab"]
show("lp", problem, problem.objective.value(), x.value(), y.value(), cap.pi, lab.slack, x.dj)

problem, x, y = workshop("Integer")
problem.solve(solver(timeLimit=60, gapRel=0, gapAbs=0, threads=2, presolve=True, cuts=True, strong=3))
show("mip", problem, problem.objective.value(), x.value(), y.value())
problem.solve(solver(warmStart=True))
show("warm", problem, problem.objective.value())
problem.solve(solver(), use_mps=False)
show("lp file", problem, problem.objective.value())
problem.solve(solver(mip=False))
show("relaxed", problem, problem.objective.value())
problem.solve(solver(timeLimit=0))
show("no time", problem)

problem += 2 * y == 3
problem.solve(solver())
show("odd", problem)

problem = pulp.LpProblem("runaway", pulp.LpMaximize)
problem += 1 * y
problem += y - x >= 1
problem.solve(solver())
show("runaway", problem)

problem = pulp.LpProblem("no_objective")
problem += x == 2
problem.solve(solver())
show("no objective", problem, x.value())
