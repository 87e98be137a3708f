"""Writes a trajectory of lockdown.toml to standard output, with SciPy.

The solver is started afresh at each change of the contact rate, so that no step crosses one.
"""
import csv
import sys
from collections.abc import Sequence

from scipy.integrate import solve_ivp

GAMMA = 1 / 7
PHASES = [(0, 30, 0.4), (30, 90, 0.12), (90, 200, 0.4)]


def rates(t: float, y: Sequence[float], beta: float) -> list[float]:
    infections, recoveries = beta * y[0] * y[1] / sum(y), GAMMA * y[1]
    return [-infections, infections - recoveries, recoveries]


table = csv.writer(sys.stdout, lineterminator="\n")
table.writerow(["t", "S", "I", "R", "infections"])
state = [999990.0, 10.0, 0.0]
for start, end, contacts in PHASES:
    run = solve_ivp(rates, (start, end), state, t_eval=range(start, end + 1, 2), args=(contacts,), rtol=1e-9, atol=1e-9)
    table.writerows([t, *y, -rates(t, y, contacts)[0]] for t, y in zip(run.t, run.y.T))
    state = run.y[:, -1]
