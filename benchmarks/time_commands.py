"""Times whole commands from the repository's root, and prints a table. Arguments: the popverify executable, a scratch folder."""
import os
import shlex
import sys
from pathlib import Path

from timing import row, run

POPVERIFY, SCRATCH = sys.argv[1:]


def verify(*options: str) -> list[str]:
    return [POPVERIFY, "verify", *options, "--out", f"{SCRATCH}/report"]


def verify_scipy(method: str) -> tuple[float, float, int]:
    """The wall time of a default `verify`, then the processor time and the evaluations in the solver's own process."""
    log = Path(SCRATCH, "scipy-meter.txt")
    log.unlink(missing_ok=True)
    scipy = [sys.executable, "-B", "benchmarks/peers/metered.py", str(log), "examples/peers/scipy_solver.py", method]
    cost = run(*verify("--command", shlex.join(scipy)), repeats=1)
    processes = [line.split() for line in log.read_text().splitlines()]
    return cost.seconds, sum(float(seconds) for seconds, _ in processes), sum(int(count) for _, count in processes)


def main() -> None:
    print("| Whole command | Measured |\n|---|---|")
    ours = run(POPVERIFY, "solve", "--model", "lotka-volterra", "--until", "40", "--points", "2", "--digits", "28")
    peer = run(sys.executable, "benchmarks/peers/time_mpmath.py", "40", repeats=1)
    row("`solve` to t = 40 at 28 digits",
        f"{ours.seconds:.2f} s against mpmath's {peer.seconds:.1f} s: {peer.seconds / ours.seconds:.0f}x faster")

    for solver in "rk4", "dp5", "gauss4", "mathnet-rk2":
        cost = run(*verify("--solver", solver))
        row(f"`verify --solver {solver}`", f"{cost.seconds:.2f} s, {cost.megabytes:.0f} MB")

    seconds, in_scipy, rk45 = verify_scipy("RK45")
    row("`verify` of SciPy's RK45", f"{seconds:.1f} s, {in_scipy / seconds:.0%} of it in SciPy's process")
    _, _, rk23 = verify_scipy("RK23")
    row("Evaluations in a default `verify`: SciPy's RK23, RK45", f"{rk23:,}; {rk45:,}")

    cost = run("make", "report", repeats=1)
    page = os.path.getsize("reports/latest/index.html") / 1e6
    row("`make report`, already built", f"{cost.seconds:.1f} s, a page of {page:.1f} MB")

    usual, tenfold = run(*verify(), repeats=1), run(*verify("--cases", "30"), repeats=1)
    row("`verify --cases 30` against the default 3",
        f"{tenfold.seconds / usual.seconds:.1f}x the time, {tenfold.megabytes / usual.megabytes:.2f}x the memory")
    single = run("taskset", "-c", "0", *verify("--cases", "30"), repeats=1)
    row("The same on two cores against one",
        f"{tenfold.seconds:.0f} s against {single.seconds:.0f} s: {single.seconds / tenfold.seconds:.2f}x")


main()
