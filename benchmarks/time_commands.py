"""Times whole commands from the repository's root, and prints a table. Arguments: the popverify executable, a scratch folder."""
import os
import shlex
import sys

from timing import row, run

POPVERIFY, SCRATCH = sys.argv[1:]

# Runs a script, and leaves the processor time that it took in a file when it exits.
METERED = ("import atexit, runpy, sys, time; log = sys.argv[1]; sys.argv = sys.argv[2:]; "
           "atexit.register(lambda: open(log, 'w').write(str(time.process_time()))); "
           "runpy.run_path(sys.argv[0], run_name='__main__')")


def verify(*options: str) -> list[str]:
    return [POPVERIFY, "verify", *options, "--out", f"{SCRATCH}/report"]


def main() -> None:
    print("| Whole command | Measured |\n|---|---|")
    ours = run(POPVERIFY, "solve", "--model", "lotka-volterra", "--until", "40", "--points", "2", "--digits", "28")
    peer = run(sys.executable, "benchmarks/peers/time_mpmath.py", "40", repeats=1)
    row("`solve` to t = 40 at 28 digits",
        f"{ours.seconds:.2f} s against mpmath's {peer.seconds:.1f} s: {peer.seconds / ours.seconds:.0f}x faster")

    for solver in "rk4", "dp5", "gauss4", "mathnet-rk2":
        cost = run(*verify("--solver", solver))
        row(f"`verify --solver {solver}`", f"{cost.seconds:.2f} s, {cost.megabytes:.0f} MB")

    log = f"{SCRATCH}/scipy-seconds.txt"
    scipy = shlex.join([sys.executable, "-B", "-c", METERED, log, "examples/peers/scipy_solver.py", "RK45"])
    cost = run(*verify("--command", scipy), repeats=1)
    with open(log) as spent:
        share = float(spent.read()) / cost.seconds
    row("`verify` of SciPy's RK45", f"{cost.seconds:.1f} s, {share:.0%} of it in SciPy's process")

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
