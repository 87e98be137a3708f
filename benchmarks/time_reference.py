"""Times `solve` on stiff models and events, from the repository's root. Arguments: popverify, a scratch folder."""
import subprocess
import sys
from pathlib import Path

from timing import Cost, row, run

POPVERIFY, SCRATCH = sys.argv[1:]
DIGITS = "20"


def solve(model: str, until: str) -> list[str]:
    return [POPVERIFY, "solve", "--model", model, "--until", until, "--digits", DIGITS]


def written(name: str, text: str) -> str:
    path = Path(SCRATCH, f"{name}.toml")
    path.write_text(text)
    return str(path)


def against_scipy(name: str, until: str) -> None:
    ours, peer = solve(f"benchmarks/models/{name}.toml", until), [sys.executable, "benchmarks/peers/scipy_radau.py", name, until]

    # A time means nothing unless all the digits were printed, and both solved the same problem.
    answer = subprocess.run(ours, capture_output=True, text=True, check=True)
    truth = [float(value) for value in answer.stdout.split()[-1].split(",")[1:]]
    theirs = [float(value) for value in subprocess.run(peer, capture_output=True, text=True, check=True).stdout.split()]
    error = max(abs(value / exact - 1) for value, exact in zip(theirs, truth))
    if answer.stderr or not error < 1e-8:
        sys.exit(f"{name}: SciPy is off by {error:.0e}. {answer.stderr}")
    cost, scipy = run(*ours, repeats=5), run(*peer)
    row(f"`solve` of {name} to t = {until} at {DIGITS} digits, against SciPy's Radau",
        f"{cost.seconds:.2f} s against {scipy.seconds:.1f} s: {scipy.seconds / cost.seconds:.1f}x faster")


def brusselator(cells: int) -> str:
    """The Brusselator with diffusion on a line (Hairer and Wanner, section IV.1), with fifty times their diffusion."""
    def laplacian(name: str, i: int, edge: int) -> str:
        left, right = (f"{name}{j}" if 1 <= j <= cells else str(edge) for j in (i - 1, i + 1))
        return f"{(cells + 1) ** 2}*({left} - 2*{name}{i} + {right})"

    lines = []
    for i in range(1, cells + 1):
        lines += [f'equations.u{i} = "1 + u{i}^2*v{i} - 4*u{i} + {laplacian("u", i, 1)}"',
                  f'equations.v{i} = "3*u{i} - u{i}^2*v{i} + {laplacian("v", i, 3)}"',
                  f'initial.u{i} = "1 + sin(2*pi*{i}/{cells + 1})"', f"initial.v{i} = 3"]
    return written(f"brusselator-{cells}", "\n".join(lines))


def competition(size: int) -> str:
    """Every species competes with every other, at rates from 1 to a million, in a seasonal environment."""
    def crowding(i: int) -> str:
        return " + ".join(f"{1 if i == j else (1 + (7 * i + 3 * j) % 9) / 1000}*x{j}" for j in range(size))

    return written(f"competition-{size}", "\n".join(
        f'equations.x{i} = "1e{i % 7}*x{i}*(1 + 0.3*sin(t + {i}) - ({crowding(i)}))"\ninitial.x{i} = 0.5' for i in range(size)))


def brief(cost: Cost) -> str:
    return f"{cost.seconds:.1f} s, {cost.megabytes:.0f} MB"


def tenfold(kind: str, event: str, period: float) -> None:
    model = written(kind, f'equations.x = "x*(1 - x)"\ninitial.x = 0.4\n[[events]]\n{event}\nset = {{ x = "x/2" }}')
    few, many = (run(*solve(model, f"{count * period:.0f}"), repeats=1) for count in (10_000, 100_000))
    row(f"`solve` through 100,000 {kind} events against 10,000",
        f"{many.seconds:.1f} s against {few.seconds:.1f} s: {many.seconds / few.seconds:.1f}x the time, "
        f"{many.megabytes / few.megabytes:.2f}x the memory")


def main() -> None:
    print("| The reference, as a whole command | Measured |\n|---|---|")
    against_scipy("oregonator", "360")
    against_scipy("robertson", "1e11")
    row("A stiff, sparse model of 100 variables", brief(run(*solve(brusselator(50), "10"), repeats=1)))
    row("A stiff, dense model of 100 variables", brief(run(*solve(competition(100), "10"), repeats=1)))
    row("A stiff, sparse model of 1,000 variables", brief(run(*solve(brusselator(500), "10"), repeats=1)))
    tenfold("scheduled", "at = 1\nevery = 1", 1)
    tenfold("threshold", 'when = "x > 0.8"', 1.792)


main()
