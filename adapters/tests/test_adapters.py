"""Holds the adapters to one behaviour.

Needs Rscript, cc, c++, node and octave-cli.
"""

import cmath
import json
import math
import os
import subprocess
import sys
import tempfile
import unittest
from typing import Any, Dict, Iterator, List, Sequence

HERE = os.path.dirname(os.path.abspath(__file__))
FUNCTIONS = "sqrt exp log sin cos tan sinh cosh tanh atan".split()
STRICT = ["-O1", "-pedantic", "-Wall", "-Wextra", "-Werror", "-I../c"]


class Adapters(unittest.TestCase):
    commands: Dict[str, List[str]]

    @classmethod
    def setUpClass(cls) -> None:
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.commands = {"python": [sys.executable, "-B", "probe.py"],
                        "r": [os.environ.get("RSCRIPT", "Rscript"), "probe.R"],
                        "javascript": ["node", "probe.cjs"],
                        "octave": ["octave-cli", "--quiet", "probe.m"]}
        for language, compiler, standard in [("c", "cc", "c99"),
                                             ("c++", "c++", "c++11")]:
            program = os.path.join(folder.name, language)
            subprocess.run([compiler, "-x", language, f"-std={standard}",
                            *STRICT, "probe.c", "-lm", "-o", program],
                           cwd=HERE, check=True)
            cls.commands[language] = [program]

    def ask(self, language: str, rhs: Sequence[str], **keys: Any) -> Any:
        """Sends one request twice, and returns the reply."""
        request = {"unknown": {"rhs": ['"]}\\']}, "id": 100000, "model": "m",
                   "rhs": rhs, "p": [], "initial": [0.5] * len(rhs),
                   "times": [0], "step": 1, **keys}
        output = subprocess.run(
            self.commands[language], input=2 * (json.dumps(request) + "\n"),
            cwd=HERE, env={**os.environ, "PYTHONPATH": "../python"},
            capture_output=True, text=True, check=True).stdout
        hello, first, second = [json.loads(line) for line
                                in output.splitlines() if line[:1] == "{"]
        self.assertEqual((hello["name"], hello["order"], hello["claims"]),
                         ('a "probe"', 2, ["delay"]), language)
        self.assertEqual((first["id"], first), (100000, second), language)
        return first

    def replies(self, rhs: Sequence[str], **keys: Any) -> Iterator[Any]:
        return (self.ask(language, rhs, **keys) for language in self.commands)

    def assert_close(self, found: Any, right: Sequence[float]) -> None:
        self.assertEqual(len(found), len(right))
        for one, other in zip(found, right):
            self.assertAlmostEqual(one, other, delta=1e-14)

    def test_formulas(self) -> None:
        rhs = [f"{name}(y1)" for name in FUNCTIONS] + [
            "abs(-y2)", "-pow(p2,-2.0)-t/4.0/2.0*(-1.5e1)", "p1-p2-1.0"]
        right = [getattr(math, name)(0.5) for name in FUNCTIONS]
        for reply in self.replies(rhs, p=[7, 2], times=[8]):
            self.assert_close(reply["y"][0], right + [0.5, 14.75, 4])

    def test_only_what_is_undefined_is_nan(self) -> None:
        undefined = ["sqrt(-y1)", "log(-y1)", "log(t)", "y1/t", "pow(t,-1.0)",
                     "pow(-y1,0.5)", "exp(1.0e3)", "1.0e200*1.0e200",
                     "pow(-1.0e200,3.0)", "sin(exp(1.0e3))"]
        defined = ["1.0/(1.0+exp(1.0e3))", "tanh(sinh(-1.0e3))", "y1"]
        for reply in self.replies(undefined + defined):
            self.assertEqual(reply["y"][0],
                             [None] * len(undefined) + [0, -1, 0.5])

    def test_no_digit_is_lost(self) -> None:
        values = [0.1 + 0.2, 1 / 3, -2.2250738585072014e-308, 1.1e300]
        rhs = [f"y{i + 1}" for i in range(len(values))]
        for reply in self.replies(rhs, initial=values):
            self.assertEqual(reply["y"], [values])

    def test_delays(self) -> None:
        delays = [{"variable": 2, "lag": 1}, {"lag": 0.5, "variable": 1}]
        for reply in self.replies(["d1", "d2+y1"], p=[3], times=[0, 0.25],
                                  delays=delays, history=["t", "p1*t"]):
            self.assertEqual(reply["y"], [[-3, 0], [-2.25, 0.25]])

    def test_many_equations_and_counted_evaluations(self) -> None:
        rhs = [f"t*y{i + 1}" for i in range(1200)]
        for reply in self.replies(rhs, times=list(range(50))):
            self.assertEqual(reply["y"], [[k / 2] * 1200 for k in range(50)])
            self.assertEqual((reply["evaluations"], reply["inputs_changed"]),
                             (50, False))

    def test_giving_up(self) -> None:
        for reply in self.replies(["t"], model="refuse"):
            self.assertIn('a "reason"', reply["error"])

    def test_overwritten_input(self) -> None:
        for language in "python", "c", "javascript":
            reply = self.ask(language, ["t"], model="overwrite")
            self.assertTrue(reply["inputs_changed"])

    def test_jacobian(self) -> None:
        rhs = [f"{name}(y1)" for name in FUNCTIONS] + [
            "pow(y1,y2)-y1/y2*t+abs(-y1)"]
        n = len(rhs)

        # The complex step gives a derivative to round-off.
        right = [getattr(cmath, name)(0.5 + 1e-30j).imag * 1e30
                 for name in FUNCTIONS]
        for reply in self.replies(rhs, model="jacobian", times=[3] * (n + 1)):
            rows = reply["y"]
            self.assert_close([row[0] for row in rows[:n - 1]], right)
            self.assert_close(rows[n - 1], [0.5 ** 0.5 - 5,
                                            0.5 ** 0.5 * math.log(0.5) + 6]
                              + [0] * (n - 2))
            self.assert_close(rows[n], [0] * (n - 1) + [-1])
            self.assertEqual(reply["evaluations"], 0)

    def test_jacobian_where_a_part_has_no_finite_slope(self) -> None:
        rhs = ["1.0/(1.0+exp(4.0e3*y1))+y2", "pow(-y1,2.0)*(t<1.0)-p1",
               "p1*2.0", "sqrt(t)*0.0+2.0/y4"]
        for reply in self.replies(rhs, model="jacobian", p=[1], times=[0] * 5):
            self.assertEqual(reply["y"], [[0, 1, 0, 0], [1, 0, 0, 0], [0] * 4,
                                          [0, 0, 0, -8], [0] * 4])

    def test_comparisons(self) -> None:
        rhs = ["(t>1.0)*(t<2.0+y1)*3.0", "-(y1-1.0<-0.25)", "(t>2.0)"]
        for reply in self.replies(rhs, times=[1, 2, 2.5]):
            self.assertEqual(reply["y"], [[0, -1, 0], [3, -1, 0], [0, -1, 1]])

    def test_events_stops_and_the_longest_step(self) -> None:
        events = [{"set": ["y2", "y1*t"], "formula": "y1-p1", "direction": -1},
                  {"formula": "t"}, {"formula": "t+y2", "direction": 1}]
        for reply in self.replies(["t", "t"], model="events", p=[7],
                                  initial=[2, 3], times=[4] * 4, events=events,
                                  stops=[1, 0.5], max_step=0.25):
            self.assertEqual(reply["y"], [[0.25, 1.5], [3, 8], [2, 3], [2, 3]])
            self.assertEqual(reply["events"], [[-5, -1, 1], [], [7, 1, 0]])
        for reply in self.replies(["t", "t"], model="events"):
            self.assertEqual(reply["y"], [[None, 0]])
            self.assertNotIn("events", reply)

    def test_the_first_calls_are_recorded_when_asked(self) -> None:
        for model in "m", "refuse later":
            for reply in self.replies(["t", "t"], model=model, record=2,
                                      initial=[1 / 3, 2], times=[0, 0.1, 2]):
                self.assertEqual(reply["calls"],
                                 [[0, 1 / 3, 2], [0.1, 1 / 3, 2]])
        for reply in self.replies(["t"]):
            self.assertNotIn("calls", reply)


if __name__ == "__main__":
    unittest.main()
