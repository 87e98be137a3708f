"""SciPy's integrators. The argument is a method of solve_ivp, or odeint."""

import math
import sys
from pathlib import Path
from typing import Any

from scipy.integrate import odeint, solve_ivp

sys.path.append(str(Path(__file__).resolve().parent / "../../adapters/python"))
import popverify  # noqa: E402

# The orders in solve_ivp's documentation. The other methods vary theirs.
ORDERS = {"RK23": 3, "RK45": 5, "DOP853": 8, "Radau": 5,
          "BDF": None, "LSODA": None, "odeint": None}
STIFF = ["Radau", "BDF", "LSODA", "odeint"]

# For each output time. odeint's own 500 is too few for tight tolerances.
MOST_STEPS = 100_000


def with_solve_ivp(problem: popverify.Problem) -> Any:
    times = problem.times
    result = solve_ivp(problem.f, (times[0], times[-1]), problem.initial,
                       method=method, t_eval=times,
                       rtol=problem.rtol, atol=problem.atol,
                       max_step=problem.max_step,
                       events=problem.events or None)
    if not result.success:
        raise RuntimeError(result.message)
    for event, found in zip(problem.events, result.t_events or []):
        event.times.extend(found)
    return result.y.T


def with_odeint(problem: popverify.Problem) -> Any:
    # odeint moves on to its next critical time only at an output.
    times = sorted({*problem.times, *problem.stops},
                   reverse=problem.times[-1] < problem.times[0])
    critical = [*problem.stops, times[-1]] if problem.stops else None
    longest = problem.max_step if math.isfinite(problem.max_step) else 0
    rows, report = odeint(problem.f, problem.initial, times,
                          tfirst=True, rtol=problem.rtol, atol=problem.atol,
                          hmax=longest,
                          tcrit=critical,
                          mxstep=MOST_STEPS, full_output=True)
    # A failure shows only here and in a warning; its rows hold rubbish.
    if report["message"] != "Integration successful.":
        raise RuntimeError(report["message"])
    row_at = dict(zip(times, rows))
    return [row_at[t] for t in problem.times]


method = sys.argv[-1]
if method not in ORDERS:
    sys.exit(f"Name one of these methods: {' '.join(ORDERS)}")
claims = ["backward", "max-step",
          "switches" if method == "odeint" else "events"]
claims += ["runge-kutta"] * bool(ORDERS[method])
claims += ["stiff"] * (method in STIFF)
popverify.serve(with_odeint if method == "odeint" else with_solve_ivp,
                name=f"scipy-{method.lower()}", stepping="adaptive",
                order=ORDERS[method], claims=claims)
