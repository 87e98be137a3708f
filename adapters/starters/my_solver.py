"""The explicit midpoint method. Put your own method in its place, and state its claims in the last line.

To see a failure, change `t + h / 2` to `t`. popverify.py describes what a solver is given.
"""

from typing import Iterator, List

import popverify


def solve(problem: popverify.Problem) -> Iterator[List[float]]:
    y = problem.initial
    yield y
    for start, end in zip(problem.times, problem.times[1:]):
        steps = round(abs(end - start) / problem.step)
        h = (end - start) / steps
        for i in range(steps):
            t = start + i * h
            middle = [value + h / 2 * rate for value, rate in zip(y, problem.f(t, y))]
            y = [value + h * rate for value, rate in zip(y, problem.f(t + h / 2, middle))]
        yield y


popverify.serve(solve, name="my-solver", stepping="fixed", order=2, claims=["runge-kutta", "backward"])
