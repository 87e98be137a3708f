"""Solves a stiff problem with SciPy's Radau at rtol 1e-12, and prints its last state. Arguments: the model, the last time."""
import sys
from typing import Any

from scipy.integrate import solve_ivp


def robertson(t: float, state: Any) -> Any:
    a, b, c = state.tolist()
    return -0.04 * a + 1e4 * b * c, 0.04 * a - 1e4 * b * c - 3e7 * b * b, 3e7 * b * b


def oregonator(t: float, state: Any) -> Any:
    x, y, z = state.tolist()
    return 77.27 * (y + x * (1 - 8.375e-6 * x - y)), (z - (1 + x) * y) / 77.27, 0.161 * (x - z)


# Each atol is rtol times the smallest value that matters: Robertson's b ends near 1e-13, and the Oregonator's y falls to 0.003.
EQUATIONS, START, ATOL = {"robertson": (robertson, [1, 0, 0], 1e-25), "oregonator": (oregonator, [1, 2, 3], 1e-15)}[sys.argv[1]]
print(*solve_ivp(EQUATIONS, (0, float(sys.argv[2])), START, method="Radau", rtol=1e-12, atol=ATOL).y[:, -1].tolist())
