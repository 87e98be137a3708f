"""Cash and Karp's adaptive method, ready for PopVerify.

    popverify verify --command "python3 examples/python/cash_karp.py"

To see a failure, change a digit of any coefficient in A, B or C.
"""

import sys
from pathlib import Path
from typing import Iterator, List, Sequence

# Your own solver has popverify.py beside it, and needs only the import.
sys.path.append(str(Path(__file__).resolve().parent / "../../adapters/python"))
import popverify  # noqa: E402

C = [0, 1/5, 3/10, 3/5, 1, 7/8]
A: List[List[float]] = [
    [],
    [1/5],
    [3/40, 9/40],
    [3/10, -9/10, 6/5],
    [-11/54, 5/2, -70/27, 35/27],
    [1631/55296, 175/512, 575/13824, 44275/110592, 253/4096],
]
B = [37/378, 0, 250/621, 125/594, 0, 512/1771]
LOWER = [2825/27648, 0, 18575/48384, 13525/55296, 277/14336, 1/4]

# For each output time.
MOST_STEPS = 20_000


def moved(y: List[float], h: float, weights: Sequence[float],
          slopes: List[List[float]]) -> List[float]:
    return [value + h * sum(w * slope[i] for w, slope in zip(weights, slopes))
            for i, value in enumerate(y)]


def cash_karp(problem: popverify.Problem) -> Iterator[List[float]]:
    t, y = problem.times[0], problem.initial
    step = (problem.times[-1] - t) / 100
    yield y
    for end in problem.times[1:]:
        tried = 0
        while t < end:
            tried += 1
            if tried > MOST_STEPS or t + step == t:
                raise RuntimeError(f"the step is too small at t = {t}")
            reached = min(t + step, end)
            h = reached - t
            slopes: List[List[float]] = []
            for c, row in zip(C, A):
                slopes.append(problem.f(t + c * h, moved(y, h, row, slopes)))
            high, low = moved(y, h, B, slopes), moved(y, h, LOWER, slopes)
            error = sum(abs(a - b) / (problem.atol + problem.rtol * abs(old))
                        for a, b, old in zip(high, low, y))
            if error <= 1:
                t, y = reached, high
            # A step that was cut short to land on an output is no guide to the next.
            if t < end:
                step = h * min(5, max(0.2, 0.9 * (error + 1e-10) ** -0.2))
        yield y


popverify.serve(cash_karp, name="python-rk45", stepping="adaptive", order=5,
                claims=["runge-kutta"])
