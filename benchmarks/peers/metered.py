"""Runs a solver that uses the Python adapter. Arguments: a log file, the solver's script, and the script's own arguments.

As the process ends, it adds a line to the log: its processor time, and how often it evaluated a right-hand side.
The count includes the requests on which the solver gave up, whose replies carry none.
"""
import atexit
import runpy
import sys
import time
from pathlib import Path
from typing import Any

sys.path.append(str(Path(__file__).resolve().parent / "../../adapters/python"))
import popverify  # noqa: E402

LOG, *sys.argv = sys.argv[1:]
problems: list[popverify.Problem] = []


class KeptProblem(popverify.Problem):
    def __init__(self, request: dict[str, Any]) -> None:
        super().__init__(request)
        problems.append(self)


@atexit.register
def report() -> None:
    with open(LOG, "a") as log:
        print(time.process_time(), sum(problem.evaluations for problem in problems), file=log)


setattr(popverify, "Problem", KeptProblem)
runpy.run_path(sys.argv[0], run_name="__main__")
