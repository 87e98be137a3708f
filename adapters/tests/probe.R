# Replies with f at each time and the start, to show what a solver sees.

source("../r/popverify.R")
options(warn = 2)

probe <- function(problem) {
  cat("{ not a reply")
  if (problem$model == "refuse") stop('a "reason"\n')
  start <- problem$times[1]
  y <- problem$initial
  if (problem$model == "jacobian") return(rbind(problem$jacobian(start, y), problem$dfdt(start, y)))
  if (problem$model == "events") {
    for (event in problem$events) {
      if (event$direction != 0) event$report(c(event$value(start, y), event$direction, event$resets))
    }
    return(c(list(c(problem$max_step, sum(problem$stops))), lapply(problem$events, function(event) event$reset(start, y))))
  }
  delays <- problem$delays
  rows <- lapply(problem$times, function(t) {
    past <- vapply(seq_len(nrow(delays)), function(i) problem$history(t - delays$lag[i])[delays$variable[i]], 0)
    problem$f(t, problem$initial, past)
  })
  if (problem$model == "refuse later") stop("late")
  rows
}

popverify_serve(probe, name = 'a "probe"', stepping = "fixed", order = 2, claims = "delay")
