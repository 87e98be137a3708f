# The solvers of R's deSolve package. The argument is one of the methods below.

script <- gsub("~+~", " ", sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)), fixed = TRUE)
source(file.path(dirname(script), "../../adapters/r/popverify.R"))

# For each output time. deSolve's own 5000 is kept for rk, which pools the steps of all the times and spends them all on a NaN.
most_steps <- 1e5

# A failure is only a warning, with a negative flag or with rows that stop early.
states <- function(out, times) {
  flag <- attr(out, "istate")[1]
  if (flag < 0 || nrow(out) != length(times) || !isTRUE(all.equal(out[, 1], times))) {
    stop("deSolve stopped early with return flag ", flag)
  }
  out[, -1, drop = FALSE]
}

derivatives <- function(problem) function(t, y, parms) list(problem$f(t, y))

# deSolve tells an event function neither which root it has found nor from which side, so both are read from the state:
# the root is the nearest in time, and its direction is that of its formula along the solution.
on_root <- function(problem) function(t, y, parms) {
  ahead <- 1e-7
  slope <- problem$f(t, y)
  values <- vapply(problem$events, function(event) event$value(t, y), 0)
  rates <- (vapply(problem$events, function(event) event$value(t + ahead, y + ahead * slope), 0) - values) / ahead
  i <- which.min(abs(values / rates))

  # The function is also called once at the start, as a test, and at every stop.
  if (!isTRUE(abs(values[i] / rates[i]) < ahead) || problem$events[[i]]$direction * rates[i] < 0) return(y)
  problem$events[[i]]$report(t)
  problem$events[[i]]$reset(t, y)
}

# deSolve's events need increasing times, so a problem that has any is solved backward in the time s = -t.
reversed <- function(problem) {
  f <- problem$f
  problem$f <- function(s, y) -f(-s, y)
  problem$events <- lapply(problem$events, function(event) list(
    value = function(s, y) event$value(-s, y), direction = event$direction,
    reset = function(s, y) event$reset(-s, y), report = function(s) event$report(-s)
  ))
  modifyList(problem, list(times = -problem$times, stops = -problem$stops))
}

# An event that changes nothing restarts the solver at each stop. Its time has to be an output time.
adaptive <- function(method, maxsteps = most_steps) function(problem) {
  if (is.unsorted(problem$times) && length(problem$stops) + length(problem$events) > 0) problem <- reversed(problem)
  times <- sort(union(problem$times, problem$stops), decreasing = is.unsorted(problem$times))
  options <- list(method = method, rtol = problem$rtol, atol = problem$atol, maxsteps = maxsteps)
  if (is.finite(problem$max_step)) options$hmax <- problem$max_step
  if (length(problem$stops) > 0) options$events <- list(func = function(t, y, parms) y, time = problem$stops)
  if (length(problem$events) > 0) {
    options$rootfunc <- function(t, y, parms) vapply(problem$events, function(event) event$value(t, y), 0)
    options$events <- modifyList(as.list(options$events), list(func = on_root(problem), root = TRUE))
  }
  out <- do.call(deSolve::ode, c(list(problem$initial, times, derivatives(problem), NULL), options))
  states(out, times)[match(problem$times, times), , drop = FALSE]
}

# With hini = 0 a fixed-step method steps from each time to the next, so it is given every step's time.
fixed <- function(method) function(problem) {
  steps <- round((problem$times - problem$times[1]) / problem$step)
  grid <- approx(steps, problem$times, 0:max(steps))$y
  out <- deSolve::rk(problem$initial, grid, derivatives(problem), NULL, method = method, hini = 0)
  states(out, grid)[steps + 1, , drop = FALSE]
}

# lagvalue knows nothing before the start, and dede is not meant for steps longer than a lag.
delayed <- function(problem) {
  if (nrow(problem$delays) == 0) return(adaptive("lsoda")(problem))
  variables <- problem$delays$variable
  lags <- problem$delays$lag
  past <- function(i, t) {
    then <- t - lags[i]
    if (then <= problem$times[1]) problem$history(then)[variables[i]] else deSolve::lagvalue(then, variables[i])
  }
  equations <- function(t, y, parms) list(problem$f(t, y, vapply(seq_along(lags), past, 0, t)))
  out <- deSolve::dede(
    problem$initial, problem$times, equations, NULL,
    rtol = problem$rtol, atol = problem$atol, hmax = min(lags), maxsteps = most_steps, control = list(mxhist = most_steps)
  )
  states(out, problem$times)
}

# The orders are those of the help pages; of a pair, the lower. rk is not documented for decreasing times.
one_step <- function(solve, stepping, order, ...) {
  list(solve = solve, stepping = stepping, order = order, claims = c("runge-kutta", ...))
}
pair <- function(method, order) {
  one_step(adaptive(deSolve::rkMethod(method), maxsteps = 5000), "adaptive", order, "max-step", "switches")
}
compiled <- function(method, ..., order = NULL) {
  list(solve = adaptive(method), stepping = "adaptive", order = order, claims = c("max-step", ...))
}
roots <- c("events", "resets")
multistep <- function(method, ...) compiled(method, "backward", "switches", ...)
methods <- list(
  euler = one_step(fixed("euler"), "fixed", 1),
  rk2 = one_step(fixed("rk2"), "fixed", 2),
  rk4 = one_step(fixed("rk4"), "fixed", 4),
  rk23 = pair("rk23", 2),
  ode23 = pair("ode23", 2),
  ode45 = pair("ode45", 4),
  rk45f = pair("rk45f", 4),
  rk45ck = pair("rk45ck", 4),
  rk78dp = pair("rk78dp", 7),
  lsoda = multistep("lsoda", "stiff", roots),
  adams = multistep("adams", roots),
  bdf = multistep("bdf", "stiff", roots),
  vode = multistep("vode", "stiff"),
  daspk = compiled("daspk", "switches", "stiff"),
  # radau interpolates to the time of an event, and does not end a step there.
  radau = compiled("radau", "stiff", roots, order = 5),
  dede = list(solve = delayed, stepping = "adaptive", claims = c("delay", "stiff"))
)

method <- commandArgs(trailingOnly = TRUE)[1]
if (!method %in% names(methods)) stop("Name one of these methods: ", paste(names(methods), collapse = " "))
do.call(popverify_serve, c(methods[[method]], name = paste0("desolve-", method)))
