// The explicit midpoint method. Put your own method in its place, and state its claims in the last line.
//
// To see a failure, change `t + h / 2` to `t`. popverify.cjs describes what a solver is given.

const { serve } = require("./popverify.cjs");

function* solve({ f, initial, times, step }) {
  let y = initial;
  yield y;
  for (let k = 1; k < times.length; k++) {
    const steps = Math.round(Math.abs(times[k] - times[k - 1]) / step);
    const h = (times[k] - times[k - 1]) / steps;
    for (let i = 0; i < steps; i++) {
      const t = times[k - 1] + i * h;
      const middle = f(t, y).map((rate, j) => y[j] + h / 2 * rate);
      y = f(t + h / 2, middle).map((rate, j) => y[j] + h * rate);
    }
    yield y;
  }
}

serve(solve, { name: "my-solver", stepping: "fixed", order: 2, claims: ["runge-kutta", "backward"] });
