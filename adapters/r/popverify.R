# Lets PopVerify test a solver written in R. Copy this file beside it.
#
#     source("popverify.R")
#     solve <- function(problem) ...  # a matrix with a row for each of problem$times
#     popverify_serve(solve, name = "my-rk4", stepping = "fixed", order = 4)
#
# Then run: popverify verify --command "Rscript my_solver.R"
#
# A problem is a list:
#     f(t, y, delayed)  the right-hand side, with NaN wherever it has no finite value; calls are counted.
#                       Only a delay equation needs `delayed`: a value for each row of `delays`.
#     jacobian(t, y)    an ordinary equation's exact Jacobian, with a row for each equation
#     dfdt(t, y)        the exact derivative of each ordinary equation by t
#     initial, times    the state at times[1], and the output times
#     step              for a fixed-step solver, the positive step; otherwise NaN
#     rtol, atol        for an adaptive solver, the tolerances; otherwise NaN
#     delays            a data frame of `variable` (from 1) and `lag`; usually it has no rows
#     history(t)        the state of a delay equation at a time up to the start
#     max_step          the longest step allowed; usually Inf
#     stops             the times at which f may jump, in order; usually none
#     events            the crossings to find; usually none. Each is a list:
#         value(t, y)       the formula that crosses zero
#         direction         1 if only upward crossings count, -1 if only downward ones, and 0 for both
#         resets            whether the solver must go on from reset(t, y)
#         reset(t, y)       the state just after the event, from the state just before
#         report(times)     to be called with the time of each crossing, singly or together
#     model, p          the model's name, and the parameter values, which f already knows
#
# Needs the jsonlite package. MIT licence.

popverify_serve <- local({
  # The protocol's functions, without R's warning outside their domains.
  functions <- list2env(parent = baseenv(), list(
    pow = `^`,
    sqrt = function(x) if (is.na(x) || x < 0) NaN else sqrt(x),
    log = function(x) if (is.na(x) || x < 0) NaN else log(x),
    sin = function(x) if (is.finite(x)) sin(x) else NaN,
    cos = function(x) if (is.finite(x)) cos(x) else NaN,
    tan = function(x) if (is.finite(x)) tan(x) else NaN
  ))
  token <- "\\d+\\.\\d*(e[-+]?\\d+)?|[-+*/()<>, ]|\\b(t|[ypd]\\d+|pow|sqrt|exp|log|sinh?|cosh?|tanh?|atan|abs)\\b"

  # Byte code is four times faster, but compiling long formulas takes longer than their solves. R does not compile inside eval.
  longest_compiled <- 2000
  compiled <- new.env()

  as_text <- function(formulas) sprintf("c(%s)", paste(unlist(formulas), collapse = ","))

  as_call <- function(text) {
    if (gsub(token, "", text, perl = TRUE) != "c") stop("not formulas of the protocol: ", text)
    str2lang(gsub("([ypd])(\\d+)", "\\1[[\\2L]]", gsub("<", "< ", text, fixed = TRUE), perl = TRUE))
  }

  # Gives a function of t, y, p and d.
  as_function <- function(formulas) {
    text <- as_text(formulas)
    call <- as_call(text)
    if (nchar(text) > longest_compiled) return(function(t, y, p, d) eval(call, list(t = t, y = y, p = p, d = d), functions))
    if (is.null(compiled[[text]])) compiled[[text]] <- compiler::cmpfun(eval(bquote(function(t, y, p, d) .(call)), functions))
    compiled[[text]]
  }

  # The same operations on vectors that hold a value, and then its derivatives by t and by each variable.
  duals <- local({
    # The chain rule. A zero on either side hides even an infinity on the other.
    by <- function(x, factor) {
      if (length(x) == 1 || isTRUE(factor == 0)) 0 else replace(factor * x[-1], which(x[-1] == 0), 0)
    }
    unary <- function(name, slope) function(a) {
      value <- get(name, functions)(a[1])
      c(value, by(a, slope(a[1], value)))
    }
    list2env(parent = baseenv(), list(
      c = list,
      `+` = function(a, b) c(a[1] + b[1], by(a, 1) + by(b, 1)),
      `-` = function(a, b) if (missing(b)) -a else c(a[1] - b[1], by(a, 1) - by(b, 1)),
      `*` = function(a, b) c(a[1] * b[1], by(a, b[1]) + by(b, a[1])),
      `/` = function(a, b) c(a[1] / b[1], by(a, 1 / b[1]) - by(b, a[1] / b[1] / b[1])),
      `<` = function(a, b) as.numeric(a[1] < b[1]),
      `>` = function(a, b) as.numeric(a[1] > b[1]),
      pow = function(a, b) {
        value <- a[1]^b[1]
        by_a <- by(a, if (isTRUE(b[1] == 0)) 0 else b[1] * a[1]^(b[1] - 1))
        c(value, by_a + by(b, if (isTRUE(value == 0)) 0 else value * functions$log(a[1])))
      },
      sqrt = unary("sqrt", function(x, value) 0.5 / value),
      exp = unary("exp", function(x, value) value),
      log = unary("log", function(x, value) 1 / x),
      sin = unary("sin", function(x, value) functions$cos(x)),
      cos = unary("cos", function(x, value) -functions$sin(x)),
      tan = unary("tan", function(x, value) 1 + value^2),
      sinh = unary("sinh", function(x, value) cosh(x)),
      cosh = unary("cosh", function(x, value) sinh(x)),
      tanh = unary("tanh", function(x, value) 1 - value^2),
      atan = unary("atan", function(x, value) 1 / (1 + x^2)),
      abs = unary("abs", function(x, value) sign(x))
    ))
  })

  # A row for each formula of the call, with its derivatives by t and by each variable.
  slopes <- function(call, t, y, p) {
    width <- length(y) + 1
    seeds <- cbind(unname(c(t, y)), diag(width))
    results <- eval(call, list(t = seeds[1, ], y = lapply(2:width, function(j) seeds[j, ]), p = p), duals)
    do.call(rbind, lapply(results, function(x) if (length(x) > width) x[-1] else numeric(width)))
  }

  numbers <- function(values) as.numeric(unlist(values))

  optional <- function(value, otherwise = NaN) if (is.null(value)) otherwise else as.numeric(value)

  # jsonlite would round to 15 digits at most.
  as_json <- function(values) replace(sprintf("%.17g", as.numeric(values)), !is.finite(values), "null")

  lists_as_json <- function(lists) {
    paste0("[", vapply(lists, function(values) paste(as_json(values), collapse = ","), ""), "]", collapse = ",")
  }

  rows_as_json <- function(rows) {
    if (is.list(rows) && !is.data.frame(rows)) rows <- do.call(rbind, rows)
    rows <- as.matrix(rows)
    if (!is.numeric(rows) && !all(is.na(rows))) stop("the solver must return a numeric matrix")
    paste0("[", apply(matrix(as_json(rows), nrow(rows)), 1, paste, collapse = ","), "]", collapse = ",")
  }

  as_event <- function(event, p, report) {
    value <- as_function(event[["formula"]])
    set <- as_function(event[["set"]])
    resets <- !is.null(event[["set"]])
    list(
      value = function(t, y) value(t, y, p, NULL), direction = optional(event[["direction"]], 0), resets = resets,
      reset = function(t, y) if (resets) set(t, y, p, NULL) else y, report = report
    )
  }

  # `record` is given each of the first calls to f that the request asks for.
  answer <- function(solve, request, record) {
    p <- numbers(request[["p"]])
    rhs <- as_function(request[["rhs"]])
    history <- as_function(request[["history"]])
    delays <- function(key) numbers(lapply(request[["delays"]], `[[`, key))
    delayedAssign("differentiable", as_call(as_text(request[["rhs"]])))
    recorded <- optional(request[["record"]], 0)
    found <- lapply(request[["events"]], function(event) numeric())
    events <- lapply(seq_along(found), function(i) {
      as_event(request[["events"]][[i]], p, function(times) found[[i]] <<- c(found[[i]], times))
    })
    evaluations <- 0
    problem <- list(
      model = request[["model"]], p = p, initial = numbers(request[["initial"]]), times = numbers(request[["times"]]),
      step = optional(request[["step"]]), rtol = optional(request[["rtol"]]), atol = optional(request[["atol"]]),
      delays = list2DF(list(variable = delays("variable"), lag = delays("lag"))),
      history = function(t) history(t, NULL, p, NULL),
      max_step = optional(request[["max_step"]], Inf), stops = numbers(request[["stops"]]), events = events,
      jacobian = function(t, y) slopes(differentiable, t, y, p)[, -1, drop = FALSE],
      dfdt = function(t, y) slopes(differentiable, t, y, p)[, 1],
      f = function(t, y, delayed = NULL) {
        evaluations <<- evaluations + 1
        if (evaluations <= recorded) record(c(t, y))
        values <- rhs(t, y, p, delayed)
        if (is.finite(sum(values))) values else replace(values, !is.finite(values), NaN)
      }
    )
    sink(stderr())
    on.exit(sink())
    rows <- rows_as_json(solve(problem))

    # R code cannot change its caller's data, but compiled code that it calls can.
    changed <- !identical(problem$initial, numbers(request[["initial"]])) ||
      !identical(problem$times, numbers(request[["times"]]))
    paste0(
      sprintf('"y":[%s],"evaluations":%.0f,"inputs_changed":%s', rows, evaluations, tolower(changed)),
      if (length(found) > 0) sprintf(',"events":[%s]', lists_as_json(found))
    )
  }

  send <- function(line) {
    writeLines(line, useBytes = TRUE)
    flush(stdout())
  }

  # Answers PopVerify's requests until there are no more.
  #
  # solve      returns a matrix with a row for each output time, the first included, or a list of rows.
  #            To give up, it calls stop() with the reason. What it prints goes to PopVerify's log.
  # name       what reports and baselines call the solver
  # stepping   "fixed" or "adaptive"
  # order      the order that it reaches at least; optional if adaptive
  # claims     any of "runge-kutta", "positive", "symmetric", "backward", "delay", "stiff", "symplectic",
  #            "max-step", "switches", "events" and "resets"
  # models     the only models that it can solve, if it is not general
  # precision  "single" or "double"
  # max_variables  the most equations that it takes, if it has a limit
  function(solve, name, stepping, order = NULL, claims = NULL, models = NULL, precision = "double", max_variables = NULL) {
    hello <- list(
      protocol = 1, name = name, stepping = stepping, order = order, claims = as.list(claims), models = as.list(models),
      precision = precision, max_variables = max_variables
    )
    send(jsonlite::toJSON(hello[lengths(hello) > 0], auto_unbox = TRUE))

    # Otherwise warnings would wait for the end of the run, and never reach the log.
    options(warn = max(1, getOption("warn")))
    input <- file("stdin", "r")
    on.exit(close(input))
    while (length(line <- readLines(input, n = 1, warn = FALSE)) > 0) {
      if (!nzchar(line)) next
      request <- jsonlite::parse_json(line)
      calls <- list()
      record <- function(call) calls[[length(calls) + 1]] <<- call
      keys <- tryCatch(answer(solve, request, record), error = function(error) {
        paste0('"error":', jsonlite::toJSON(conditionMessage(error), auto_unbox = TRUE))
      })
      if (length(calls) > 0) keys <- sprintf('%s,"calls":[%s]', keys, lists_as_json(calls))
      send(sprintf('{"id":%.0f,%s}', as.numeric(request[["id"]]), keys))
    }
  }
})
