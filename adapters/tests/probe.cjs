// Replies with f at each time and the start, to show what a solver sees.
const { serve } = require("../javascript/popverify.cjs");

function* probe(problem) {
  process.stdout.write("{ not a reply");
  const [start] = problem.times;
  if (problem.model === "refuse") throw new Error('a "reason"\n');
  if (problem.model === "jacobian") {
    yield* problem.jacobian(start, problem.initial);
    yield problem.dfdt(start, problem.initial);
    return;
  }
  if (problem.model === "events") {
    yield [problem.maxStep, problem.stops.reduce((sum, stop) => sum + stop, 0)];
    for (const event of problem.events) {
      yield event.reset(start, problem.initial);
      if (event.direction) event.times.push(event.value(start, problem.initial), event.direction, event.resets);
    }
    return;
  }
  for (const t of problem.times) {
    yield problem.f(t, problem.initial, problem.delays.map(({ variable, lag }) => problem.history(t - lag)[variable]));
  }
  if (problem.model === "refuse later") throw new Error("late");
  if (problem.model === "overwrite") problem.initial[0] += 1;
}

serve(probe, { name: 'a "probe"', stepping: "fixed", order: 2, claims: ["delay"] });
