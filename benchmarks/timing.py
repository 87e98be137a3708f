"""Times whole processes, and prints the rows of a table."""
import os
import shlex
import statistics
import subprocess
import sys
import time
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def run(*command: str, repeats: int = 3) -> Cost:
    """The median wall time and peak resident memory. Exit code 1 is a verdict, and no error."""
    costs = []
    for _ in range(repeats):
        began = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if os.waitstatus_to_exitcode(status) not in (0, 1):
            sys.exit(f"{shlex.join(command)} failed")
        costs.append(Cost(time.perf_counter() - began, usage.ru_maxrss / 1024))
    return Cost(statistics.median(cost.seconds for cost in costs), statistics.median(cost.megabytes for cost in costs))


def row(measure: str, result: str) -> None:
    print(f"| {measure} | {result} |", flush=True)
