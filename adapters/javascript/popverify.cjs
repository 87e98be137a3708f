/* Lets PopVerify test a solver written in JavaScript. Copy this file beside it.
 *
 *     const { serve } = require("./popverify.cjs");    // or: import { serve } from "./popverify.cjs";
 *
 *     function solve(problem) { ... }    // return or yield the state at each of problem.times
 *
 *     serve(solve, { name: "my-rk4", stepping: "fixed", order: 4 });
 *
 * Then run: popverify verify --command "node my_solver.cjs"
 *
 * Needs Node.js 18 or later and nothing else. MIT licence.
 */
"use strict";

const readline = require("node:readline");

// Each function's derivative, from its argument x and its value v.
const DERIVATIVES = {
  sqrt: (x, v) => 0.5 / v,
  exp: (x, v) => v,
  log: (x) => 1 / x,
  sin: (x) => Math.cos(x),
  cos: (x) => -Math.sin(x),
  tan: (x, v) => 1 + v * v,
  sinh: (x) => Math.cosh(x),
  cosh: (x) => Math.sinh(x),
  tanh: (x, v) => 1 - v * v,
  atan: (x) => 1 / (1 + x * x),
  abs: (x) => Math.sign(x),
};

// Each operator's value, and its derivatives by its two operands.
const OPERATORS = {
  "+": (a, b) => [a + b, 1, 1],
  "-": (a, b) => [a - b, 1, -1],
  "*": (a, b) => [a * b, b, a],
  "/": (a, b) => [a / b, 1 / b, -a / b / b],
  "<": (a, b) => [Number(a < b), 0, 0],
  ">": (a, b) => [Number(a > b), 0, 0],
  pow: (a, b) => [a ** b, b === 0 ? 0 : b * a ** (b - 1), a === 0 ? 0 : a ** b * Math.log(a)],
};
const PRECEDENCE = [["<", ">"], ["+", "-"], ["*", "/"]];
const TOKEN = new RegExp(
  String.raw`\d+\.\d*(?:e[-+]?\d+)?|[-+*/()<>,]|\b(?:t|[ypd]\d+|pow|${Object.keys(DERIVATIVES).join("|")})\b`, "g");

/** Turns formulas into one function of t, y, p and d, which gives NaN wherever a formula has no finite value. */
function compile(formulas) {
  const items = formulas.map((formula) => {
    if (formula.replace(TOKEN, "").trim()) throw new Error(`not a formula of the protocol: ${formula}`);
    return formula.replace(/\b([ypd])(\d+)\b/g, (_, letter, k) => `${letter}[${k - 1}]`).replace(/\b[a-z]{3,}/g, "Math.$&");
  });
  const finite = (x) => (Math.abs(x) < Infinity ? Number(x) : NaN);
  return new Function("finite", `return (t, y, p, d) => [${items.map((item) => `finite(${item})`)}];`)(finite);
}

/** The derivatives of a formula that `compile` has accepted: by t, and then by each variable. */
function gradient(formula, t, y, p) {
  const tokens = formula.match(TOKEN).reverse();

  // A part of the formula is its value, with its operands and its derivative by each.
  const combine = (operator, a, b) => {
    const [value, byA, byB] = OPERATORS[operator](a.value, b.value);
    return { value, operands: [[a, byA], [b, byB]] };
  };
  const closed = () => {
    const inner = binary(0);
    tokens.pop();
    return inner;
  };
  const binary = (level) => {
    if (level === PRECEDENCE.length) return primary();
    let left = binary(level + 1);
    while (PRECEDENCE[level].includes(tokens.at(-1))) left = combine(tokens.pop(), left, binary(level + 1));
    return left;
  };
  const primary = () => {
    const token = tokens.pop();
    if (token === "(") return closed();
    if (token === "-") return combine("-", { value: 0 }, primary());
    if (token === "t") return { value: t, input: 0 };
    if (/^y\d/.test(token)) return { value: y[token.slice(1) - 1], input: Number(token.slice(1)) };
    if (/^p\d/.test(token)) return { value: p[token.slice(1) - 1] };
    if (/^\d/.test(token)) return { value: Number(token) };
    tokens.pop();
    if (token === "pow") return combine(token, closed(), closed());
    const argument = closed();
    const value = Math[token](argument.value);
    return { value, operands: [[argument, DERIVATIVES[token](argument.value, value)]] };
  };

  // The chain rule, from the whole to its parts. A zero factor hides even an infinite one.
  const slopes = new Array(y.length + 1).fill(0);
  for (const pending = [[binary(0), 1]]; pending.length > 0;) {
    const [part, weight] = pending.pop();
    if (part.input !== undefined) slopes[part.input] += weight;
    for (const [operand, factor] of part.operands ?? []) {
      if (factor !== 0 && weight !== 0) pending.push([operand, weight * factor]);
    }
  }
  return slopes;
}

/** What a solver is given. Writing to `initial` or `times` is reported as a defect. */
function pose(request, calls) {
  const { p, rhs } = request;
  const [derivative, history] = [compile(rhs), compile(request.history ?? [])];
  const delays = (request.delays ?? []).map(({ variable, lag }) => ({ variable: variable - 1, lag }));
  const problem = {
    model: request.model,
    /** The parameter values, which `f` already knows. */
    p: [...p],
    /** The state at times[0]. */
    initial: [...request.initial],
    /** The output times, the start first. */
    times: [...request.times],
    /** For a fixed-step solver, the positive step; otherwise NaN. */
    step: request.step ?? NaN,
    /** For an adaptive solver, the tolerances; otherwise NaN. */
    rtol: request.rtol ?? NaN,
    atol: request.atol ?? NaN,
    /** The longest step allowed; usually Infinity. */
    maxStep: request.max_step ?? Infinity,
    /** The times at which `f` may jump, in order; usually none. */
    stops: request.stops ?? [],
    /** The values y[variable] at t - lag that `f` needs, counting from 0; usually none. */
    delays,
    /**
     * The crossings to find; usually none. Push the time of each zero of `value(t, y)` onto `times`. A `direction` of 1 counts
     * only upward crossings, and -1 only downward ones. If `resets` is true, go on from the state `reset(t, y)`.
     */
    events: (request.events ?? []).map(({ formula, direction = 0, set }) => {
      const [value, reset] = [compile([formula]), set && compile(set)];
      return {
        direction,
        resets: set !== undefined,
        times: [],
        value: (t, y) => value(t, y, p)[0],
        reset: (t, y) => (reset ? reset(t, y, p) : Array.from(y)),
      };
    }),
    /** How often `f` has been called. */
    evaluations: 0,
    /** The right-hand side, in a new array. A delay equation needs a value for each of `delays` in `delayed`. */
    f(t, y, delayed) {
      if (y.length !== rhs.length || (delays.length > 0 && delayed?.length !== delays.length)) {
        throw new RangeError(`f needs ${rhs.length} variables and ${delays.length} delayed values`);
      }
      problem.evaluations++;
      if (calls.length < (request.record ?? 0)) calls.push([t, ...y]);
      return derivative(t, y, p, delayed);
    },
    /** An ordinary equation's exact Jacobian, a row for each equation. */
    jacobian: (t, y) => rhs.map((formula) => gradient(formula, t, y, p).slice(1)),
    /** The exact derivative of each ordinary equation by t. */
    dfdt: (t, y) => rhs.map((formula) => gradient(formula, t, y, p)[0]),
    /** The state of a delay equation at a time up to the start. */
    history: (t) => history(t, [], p),
  };
  return problem;
}

async function answer(solve, request) {
  const calls = [];
  let reply;
  try {
    const problem = pose(request, calls);
    const events = [...problem.events];
    const same = (now, before) => now.length === before.length && before.every((x, i) => x === now[i]);

    // Each row is copied as it is yielded, since a solver may go on to overwrite it.
    const y = Array.from(await solve(problem), (row) => Array.from(row));
    const changed = !same(problem.initial, request.initial) || !same(problem.times, request.times);
    reply = { y, evaluations: problem.evaluations, inputs_changed: changed };
    if (events.length > 0) reply.events = events.map((event) => event.times.map(Number));
  } catch (error) {
    const place = String(error?.stack).split("\n").find((line) => /^\s+at /.test(line) && !line.includes(__filename));
    reply = { error: place ? `${error} (${place.trim()})` : String(error) };
  }
  return calls.length > 0 ? { ...reply, calls } : reply;
}

/**
 * Answers PopVerify's requests until there are no more.
 *
 * @param {Function} solve Returns or yields a row for each output time, the first included, or returns a promise of the rows.
 *     To give up, it throws an error that says why. What it prints goes to PopVerify's log.
 * @param {object} hello
 * @param {string} hello.name What reports and baselines call the solver.
 * @param {"fixed" | "adaptive"} hello.stepping
 * @param {number} [hello.order] The order that it reaches at least. Optional if adaptive.
 * @param {string[]} [hello.claims] Any of "runge-kutta", "positive", "symmetric", "backward", "delay", "stiff", "symplectic",
 *     "max-step", "switches", "events" and "resets".
 * @param {string[]} [hello.models] The only models that it can solve, if it is not general.
 * @param {"single" | "double"} [hello.precision]
 * @param {number} [hello.maxVariables] The most equations that it takes, if it has a limit.
 */
async function serve(solve, { maxVariables, ...hello }) {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);

  // JSON.stringify writes every digit, and null for a number that is not finite.
  const send = (message) => write(`${JSON.stringify(message)}\n`);
  send({ protocol: 1, ...hello, max_variables: maxVariables });
  for await (const line of readline.createInterface({ input: process.stdin, crlfDelay: Infinity })) {
    if (line.trim()) {
      const request = JSON.parse(line);
      send({ id: request.id, ...(await answer(solve, request)) });
    }
  }
}

module.exports = { serve };
