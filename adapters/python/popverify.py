"""Lets PopVerify test a solver written in Python. Copy this file beside it.

    import popverify

    def solve(problem):
        ...  # return or yield the state at each of problem.times

    popverify.serve(solve, name="my-rk4", stepping="fixed", order=4)

Then run: popverify verify --command "python3 my_solver.py"

Needs Python 3.8 or later and nothing else. MIT licence.
"""

from __future__ import annotations

import functools
import json
import math
import os
import re
import sys
import traceback
from typing import Any, Callable, Iterable, NamedTuple, Sequence

__all__ = ["Delay", "Event", "Problem", "serve"]


class Delay(NamedTuple):
    """A value from the past: y[variable] at t - lag, counting from 0."""

    variable: int
    lag: float


class Event:
    """A formula whose zeros the solver must find. Call it with t and y.

    Attributes:
        direction: 1 if only upward crossings count, -1 if only downward
            ones, and 0 for both.
        resets: Whether the solver must go on from `reset(t, y)`.
        times: The solver appends the time of each crossing.
    """

    def __init__(self, event: dict[str, Any], p: list[float], n: int) -> None:
        self.direction = int(event.get("direction", 0))
        self.resets = "set" in event
        self.times: list[float] = []
        self._p = p
        self._value = _compile((event["formula"],), n, len(p), 0)
        self._set = _compile(tuple(event.get("set", [])), n, len(p), 0)

    def __call__(self, t: float, y: Iterable[float]) -> float:
        return self._value(float(t), _floats(y), self._p, ())[0]

    def reset(self, t: float, y: Iterable[float]) -> list[float]:
        """The state just after the event, from the state just before."""
        state = _floats(y)
        return self._set(float(t), state, self._p, ()) or state


class Problem:
    """One request. Writing to `initial` or `times` is reported as a defect.

    Attributes:
        model: The model's name.
        p: The parameter values, which `f` already knows.
        initial: The state at times[0].
        times: The output times, the start first.
        step: For a fixed-step solver, the positive step; otherwise NaN.
        rtol, atol: For an adaptive solver, the tolerances; otherwise NaN.
        delays: The delayed values that `f` needs; usually none.
        max_step: The longest step allowed; usually infinity.
        stops: The times at which `f` may jump, in order; usually none.
        events: The crossings to find; usually none.
        evaluations: How often `f` has been called.
    """

    def __init__(self, request: dict[str, Any]) -> None:
        self.model: str = request["model"]
        self.p = _floats(request["p"])
        self.initial = _floats(request["initial"])
        self.times = _floats(request["times"])
        self.step = float(request.get("step", math.nan))
        self.rtol = float(request.get("rtol", math.nan))
        self.atol = float(request.get("atol", math.nan))
        self.delays = [Delay(delay["variable"] - 1, float(delay["lag"]))
                       for delay in request.get("delays", [])]
        self.max_step = float(request.get("max_step", math.inf))
        self.stops = _floats(request.get("stops", []))
        self.events = [Event(event, self.p, len(self.initial))
                       for event in request.get("events", [])]
        self.evaluations = 0
        self._record = int(request.get("record", 0))
        self._calls: list[list[float]] = []
        self._formulas = tuple(request["rhs"])
        self._rhs = _compile(self._formulas, len(self.initial),
                             len(self.p), len(self.delays))
        self._history = _compile(tuple(request.get("history", [])), 0,
                                 len(self.p), 0)

    def f(self, t: float, y: Iterable[float],
          delayed: Iterable[float] = ()) -> list[float]:
        """The right-hand side, with NaN wherever it has no finite value.

        A delay equation needs a value for each of `delays` in `delayed`.
        """
        self.evaluations += 1
        state = _floats(y)
        if len(self._calls) < self._record:
            self._calls.append([float(t), *state])
        return self._rhs(float(t), state, self.p,
                         _floats(delayed) if self.delays else ())

    def jacobian(self, t: float, y: Iterable[float]) -> list[list[float]]:
        """An ordinary equation's exact Jacobian, a row for each equation."""
        return [row[1:] for row in self._slopes(t, y)]

    def dfdt(self, t: float, y: Iterable[float]) -> list[float]:
        """The exact derivative of each ordinary equation by t."""
        return [row[0] for row in self._slopes(t, y)]

    def history(self, t: float) -> list[float]:
        """The state of a delay equation at a time up to the start."""
        return self._history(float(t), (), self.p, ())

    def _slopes(self, t: float, y: Iterable[float]) -> list[list[float]]:
        inputs = [_Dual(x, {j: 1.0})
                  for j, x in enumerate([float(t), *_floats(y)])]
        formulas = _differentiable(self._formulas, len(self.initial),
                                   len(self.p), 0)
        rows = []
        for formula in formulas(*inputs, *self.p):
            try:
                slopes = _dual(formula()).slopes
                rows.append([slopes.get(j, 0.0) for j in range(len(inputs))])
            except (ArithmeticError, ValueError):
                rows.append([math.nan] * len(inputs))
        return rows


Solver = Callable[[Problem], Iterable[Iterable[float]]]


def serve(solve: Solver, *, name: str, stepping: str,
          order: int | None = None, claims: Sequence[str] = (),
          models: Sequence[str] | None = None,
          precision: str = "double",
          max_variables: int | None = None) -> None:
    """Answers PopVerify's requests until there are no more.

    Args:
        solve: Returns or yields a row for each output time, the first
            included. To give up, it raises an exception that says why.
            What it prints goes to PopVerify's log.
        name: What reports and baselines call the solver.
        stepping: "fixed" or "adaptive".
        order: The order that it reaches at least. Optional if adaptive.
        claims: Any of "runge-kutta", "positive", "symmetric", "backward",
            "delay", "stiff", "symplectic", "max-step", "switches", "events"
            and "resets".
        models: The only models that it can solve, if it is not general.
        precision: "single" or "double".
        max_variables: The most equations that it takes, if it has a limit.
    """
    # Compiled libraries print too, so it is the descriptor that is moved.
    with os.fdopen(os.dup(1), "w") as channel:
        os.dup2(2, 1)

        def send(message: dict[str, Any]) -> None:
            sys.stdout.flush()
            print(json.dumps(message), file=channel, flush=True)

        hello = {"protocol": 1, "name": name, "stepping": stepping,
                 "order": order, "claims": claims, "models": models,
                 "precision": precision, "max_variables": max_variables}
        send({key: item for key, item in hello.items() if item is not None})
        for line in sys.stdin:
            if line.strip():
                request = json.loads(line)
                send({"id": request["id"], **_answer(solve, request)})


def _answer(solve: Solver, request: dict[str, Any]) -> dict[str, Any]:
    calls: list[list[float]] = []
    reply: dict[str, Any] = {}
    try:
        problem = Problem(request)
        calls, events = problem._calls, list(problem.events)
        reply["y"] = _table(solve(problem))
        if events:
            reply["events"] = _table(event.times for event in events)
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        place = ([f for f in frames if f.filename != __file__] or frames)[-1]
        reply = {"error": f"{type(error).__name__}: {error} "
                 f"({os.path.basename(place.filename)}, line {place.lineno})"}
    else:
        reply["evaluations"] = problem.evaluations
        reply["inputs_changed"] = (
            _floats(problem.initial) != request["initial"]
            or _floats(problem.times) != request["times"])
    return {**reply, "calls": _table(calls)} if calls else reply


def _table(rows: Iterable[Iterable[float]]) -> list[list[float | None]]:
    return [[x if math.isfinite(x) else None for x in _floats(row)]
            for row in rows]


def _floats(values: Any) -> list[float]:
    # NumPy's own scalars are several times slower than Python's.
    to_list = getattr(values, "tolist", None)
    floats: list[float] = to_list() if to_list else list(map(float, values))
    return floats


def _overflowing(function: Callable[..., float],
                 is_odd: Callable[..., bool]) -> Callable[..., float]:
    """Gives infinity in place of OverflowError: 1/(1+exp(800)) is 0."""
    def guarded(*x: float) -> float:
        try:
            return function(*x)
        except OverflowError:
            return math.copysign(math.inf, x[0] if is_odd(*x) else 1.0)
    return guarded


# math.pow refuses where the built-in pow would give a complex number.
_FUNCTIONS: dict[str, Callable[..., float]] = {"abs": abs, **{
    name: getattr(math, name)
    for name in "pow sqrt exp log sin cos tan sinh cosh tanh atan".split()}}
_CAREFUL_FUNCTIONS = {
    **_FUNCTIONS,
    "exp": _overflowing(math.exp, lambda x: False),
    "cosh": _overflowing(math.cosh, lambda x: False),
    "sinh": _overflowing(math.sinh, lambda x: True),
    "pow": _overflowing(math.pow, lambda x, power: bool(power % 2)),
}
_TOKEN = re.compile(
    r"\d+\.\d*(?:e[-+]?\d+)?|[-+*/()<>, ]|\b(?:t|[ypd]\d+|%s)\b"
    % "|".join(_FUNCTIONS))

_Formulas = Callable[
    [float, Sequence[float], Sequence[float], Sequence[float]], "list[float]"]


def _define(items: Iterable[str], functions: dict[str, Any],
            counts: Sequence[int]) -> Any:
    names = [f"{letter}{i + 1}" for letter, count in zip("ypd", counts)
             for i in range(count)]
    source = f"lambda {','.join(['t', *names])}: [{','.join(items)}]"
    return eval(source, {"__builtins__": {}, **functions})


@functools.lru_cache(maxsize=64)
def _compile(formulas: tuple[str, ...], *counts: int) -> _Formulas:
    """Turns formulas into a function of t, y, p and d, of these lengths."""
    for formula in formulas:
        if _TOKEN.sub("", formula):
            raise ValueError(f"not a formula of the protocol: {formula!r}")

    together = _define(formulas, _FUNCTIONS, counts)

    @functools.lru_cache(maxsize=None)
    def apart() -> Any:
        """A function for each formula, so that one can fail alone."""
        return _define([f"lambda: {formula}" for formula in formulas],
                       _CAREFUL_FUNCTIONS, counts)

    def evaluate(t: float, y: Sequence[float], p: Sequence[float],
                 d: Sequence[float]) -> list[float]:
        if len(y) != counts[0] or len(d) != counts[2]:
            raise ValueError(f"f needs {counts[0]} variables and {counts[2]} "
                             f"delayed values, not {len(y)} and {len(d)}")
        try:
            values: list[float] = together(t, *y, *p, *d)
            if math.isfinite(sum(values)):
                return values
        except (ArithmeticError, ValueError):
            pass
        return [_finite_or_nan(one) for one in apart()(t, *y, *p, *d)]

    return evaluate


def _finite_or_nan(formula: Callable[[], float]) -> float:
    try:
        value = formula()
    except (ArithmeticError, ValueError):
        return math.nan
    return value if math.isfinite(value) else math.nan


class _Dual:
    """A value with its derivatives by t (key 0) and by each variable."""

    def __init__(self, value: float, slopes: dict[int, float]) -> None:
        self.value, self.slopes = value, slopes

    def __add__(self, other: _Dual | float) -> _Dual:
        b = _dual(other)
        return _chain(self.value + b.value, (self, 1.0), (b, 1.0))

    def __mul__(self, other: _Dual | float) -> _Dual:
        b = _dual(other)
        return _chain(self.value * b.value, (self, b.value), (b, self.value))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> _Dual:
        return self * -1.0

    def __sub__(self, other: _Dual | float) -> _Dual:
        return self + -other

    def __rsub__(self, other: float) -> _Dual:
        return -self + other

    def __truediv__(self, other: _Dual | float) -> _Dual:
        b = _dual(other)
        value = self.value / b.value
        return _chain(value, (self, 1 / b.value), (b, -value / b.value))

    def __rtruediv__(self, other: float) -> _Dual:
        return _dual(other) / self

    def __lt__(self, other: _Dual | float) -> bool:
        return self.value < _dual(other).value

    def __gt__(self, other: _Dual | float) -> bool:
        return self.value > _dual(other).value


def _dual(x: _Dual | float) -> _Dual:
    return x if isinstance(x, _Dual) else _Dual(float(x), {})


def _chain(value: float, *operands: tuple[_Dual, float]) -> _Dual:
    """The chain rule. A zero factor hides even an infinite slope."""
    slopes: dict[int, float] = {}
    for operand, factor in operands:
        for j, slope in operand.slopes.items() if factor else ():
            slopes[j] = slopes.get(j, 0.0) + factor * slope
    return _Dual(value, slopes)


def _dual_pow(basis: _Dual | float, exponent: _Dual | float) -> _Dual:
    a, b, power = _dual(basis), _dual(exponent), _CAREFUL_FUNCTIONS["pow"]
    value = power(a.value, b.value)
    by_a = (0.0 if b.value == 0 else math.inf if a.value == 0 and b.value < 1
            else b.value * power(a.value, b.value - 1))
    by_b = value * math.log(a.value) if b.slopes and value else 0.0
    return _chain(value, (a, by_a), (b, by_b))


# Each function's derivative, from its argument x and its value v.
_DERIVATIVES: dict[str, Callable[[float, float], float]] = {
    "sqrt": lambda x, v: 0.5 / v if v else math.inf,
    "exp": lambda x, v: v,
    "log": lambda x, v: 1 / x,
    "sin": lambda x, v: math.cos(x),
    "cos": lambda x, v: -math.sin(x),
    "tan": lambda x, v: 1 + v * v,
    "sinh": lambda x, v: _CAREFUL_FUNCTIONS["cosh"](x),
    "cosh": lambda x, v: _CAREFUL_FUNCTIONS["sinh"](x),
    "tanh": lambda x, v: 1 - v * v,
    "atan": lambda x, v: 1 / (1 + x * x),
    "abs": lambda x, v: (x > 0) - (x < 0),
}


def _dual_function(name: str, argument: _Dual | float) -> _Dual:
    x = _dual(argument)
    value = _CAREFUL_FUNCTIONS[name](x.value)
    return _chain(value, (x, _DERIVATIVES[name](x.value, value)))


@functools.lru_cache(maxsize=64)
def _differentiable(formulas: tuple[str, ...], *counts: int) -> Any:
    """Formulas that `_compile` has accepted, to be called with duals."""
    functions = {name: functools.partial(_dual_function, name)
                 for name in _DERIVATIVES}
    return _define([f"lambda: {formula}" for formula in formulas],
                   {**functions, "pow": _dual_pow}, counts)
