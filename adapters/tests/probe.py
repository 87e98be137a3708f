"""Replies with f at each time and the start, to show what a solver sees."""

from typing import Iterator, List

import popverify


def probe(problem: popverify.Problem) -> Iterator[List[float]]:
    print("{ not a reply", end="")
    if problem.model == "refuse":
        raise ValueError('a "reason"\n')
    start = problem.times[0]
    if problem.model == "jacobian":
        yield from problem.jacobian(start, problem.initial)
        yield problem.dfdt(start, problem.initial)
        return
    if problem.model == "events":
        yield [problem.max_step, sum(problem.stops)]
        for event in problem.events:
            yield event.reset(start, problem.initial)
            if event.direction:
                event.times += [event(start, problem.initial),
                                event.direction, event.resets]
        return
    for t in problem.times:
        past = [problem.history(t - lag)[i] for i, lag in problem.delays]
        yield problem.f(t, problem.initial, past)
    if problem.model == "refuse later":
        raise ValueError("late")
    if problem.model == "overwrite":
        problem.initial[0] += 1


popverify.serve(probe, name='a "probe"', stepping="fixed", order=2,
                claims=["delay"])
