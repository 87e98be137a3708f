# The explicit midpoint method. Put your own method in its place, and state its claims in the last line.
#
# To see a failure, change `t + h / 2` to `t`. popverify.R describes what a solver is given.

source("popverify.R")

solve <- function(problem) {
  times <- problem$times
  y <- problem$initial
  rows <- list(y)
  for (k in seq_along(times)[-1]) {
    steps <- round(abs(times[k] - times[k - 1]) / problem$step)
    h <- (times[k] - times[k - 1]) / steps
    for (t in times[k - 1] + h * (seq_len(steps) - 1)) {
      middle <- y + h / 2 * problem$f(t, y)
      y <- y + h * problem$f(t + h / 2, middle)
    }
    rows[[k]] <- y
  }
  rows
}

popverify_serve(solve, name = "my-solver", stepping = "fixed", order = 2, claims = c("runge-kutta", "backward"))
