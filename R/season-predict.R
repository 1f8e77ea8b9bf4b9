#' Forecast a season, and find when to close it
#'
#' `predict()` gives the catch and the stock that further fishing would leave.
#' `closing_time()` gives the step in which the stock would fall to a target.
#' `simulate()` draws new catches for the season, at the same efforts.
#'
#' A forecast is the mean, and assumes that no more recruits arrive. A spell of
#' good or bad fishing at the end of the season goes on into it, and fades. Its
#' limits allow both for the error in the estimates and for the days to come.
#'
#' The closing time is the first step that ends with no more than `remaining`
#' fish left. Its limits are the steps in which the limits of the forecast do
#' so. If you close before the lower limit, the stock is very unlikely to fall
#' below the target.
#'
#' @param object,fit A fit from [fit_depletion_season()].
#' @param newdata A data frame with the `effort` of each step to come. It may
#'   have their `time`, which is by default the next steps, and the mean
#'   `weight` of a fish, which is by default the last one. Without the `by`
#'   columns, it applies to every season. `NULL` gives the stock after each step
#'   fished.
#' @param remaining The stock to be left, in the unit of `N`.
#' @param effort The effort in each step to come. If a step lasts a week, it is
#'   the effort of a week. If some steps will be closed, give the mean over all
#'   steps. Both this and `remaining` are one number, or one for each season.
#' @param level The level of the intervals.
#' @inheritParams predict.saiho_depletion
#' @return Each gives a data frame that begins with the `by` columns.
#'
#'   `predict()` has the `time` and `effort` of each step, its `catch` from
#'   `catch.low` to `catch.high`, and the stock at its end: `remaining`, from
#'   `remaining.low` to `remaining.high`. Without `newdata`, it has only the
#'   time and the stock.
#'
#'   `closing_time()` has the `estimate`, `conf.low` and `conf.high`, as dates
#'   if the season had them. It gives the last step fished if the stock is at
#'   the target already, and `Inf` if 5,000 more steps would not reach it.
#'
#'   `simulate()` has only a column for each new set of catches.
#' @examples
#' crab <- fit_depletion_season(catch, effort, week, saiho_data("blue-crab"))
#' predict(crab, data.frame(time = 13:15, effort = 230))
#' closing_time(crab, remaining = 30000, effort = 230)
#' plot(crab, "stock", remaining = 30000, effort = 230)
#' @export
predict.saiho_depletion_season <- function(object, newdata = NULL,
                                           level = object$level, ...) {
  check_no_dots(...)
  fit <- check_fit(object)
  level <- check_level(level)
  rows <- if (is.null(newdata)) {
    stock_so_far(fit, level)
  } else {
    forecast_seasons(fit, future_steps(fit, newdata), level)
  }
  rows$time <- as_time(rows$time, fit$settings$dated)
  with_keys(warn_of_weak_data(fit), rows)
}

# C's answer to the `questions` of one `kind`, which has one for each group.
# NULL asks nothing. That and a season that was not fitted get no answer.
ask_seasons <- function(fit, kind, questions, level = fit$level) {
  seasons <- fit$seasons
  asked <- which(lengths(questions) > 0 & !is.na(seasons$model))
  sets <- split(asked, seasons$model[asked])
  models <- lapply(unname(sets), function(set) {
    own <- Map(c, questions[set], place = seasons$place[set])
    c(
      fit$settings$models[[seasons$model[set[1]]]],
      list(kind = kind, level = level, questions = own)
    )
  })
  answers <- vector("list", group_count(fit))
  answers[asked] <- do.call(c, .Call(C_season_answers, models))
  answers
}

# The answers' columns, named for a `term`. `rows` is the number of them that
# each group has, answered or not.
stack_answers <- function(answers, rows, term) {
  unknown <- list(value = NA_real_, low = 0, high = Inf)
  columns <- lapply(names(unknown), function(name) {
    as.double(unlist(Map(function(answer, rows) {
      answer[[name]] %||% rep(unknown[[name]], rows)
    }, answers, rows)))
  })
  stats::setNames(columns, paste0(term, c("", ".low", ".high")))
}

stock_so_far <- function(fit, level) {
  steps <- tabulate(fit$steps$group, group_count(fit))
  questions <- lapply(steps, function(count) list(steps = count))
  answers <- ask_seasons(fit, "stock", questions, level)
  new_table(c(
    fit$steps[c("group", "time")], stack_answers(answers, steps, "remaining")
  ))
}

# The `group`, `time`, `effort` and `weight` of each forecast.
future_steps <- function(fit, newdata) {
  check_has_columns(check_data(newdata, "newdata"), "effort", "newdata")
  if (is.null(newdata[["time"]])) {
    mention_unused_dates(newdata, "Name that column `time`.")
  }
  row <- seq_len(nrow(newdata))
  if (any(names(fit$groups) %in% names(newdata))) {
    check_has_columns(newdata, names(fit$groups), "newdata")
    group <- match_groups(fit, newdata)
  } else {
    group <- rep(seq_len(group_count(fit)), each = length(row))
    row <- rep(row, group_count(fit))
  }
  amounts <- function(name) {
    known_amounts(as_effort(newdata[[name]]), paste0("newdata$", name))[row]
  }
  weighed <- fit$settings$weighed && !is.null(newdata[["weight"]])
  last_weight <- rev(fit$steps$weight)[match(group, rev(fit$steps$group))]
  new_table(list(
    group = group, time = future_times(fit, newdata[["time"]], group, row),
    effort = amounts("effort"),
    weight = if (weighed) amounts("weight") else last_weight
  ))
}

# The time that is so many `steps` after the last one fished.
time_after <- function(seasons, steps) {
  seasons$last + seasons$step * steps
}

future_times <- function(fit, given, group, row) {
  seasons <- take_rows(fit$seasons, group)
  if (is.null(given) || length(row) == 0) {
    return(time_after(seasons, number_passes(group, NULL)$time))
  }
  time <- same_kind_of_time(given, "newdata$time", fit$settings$dated)[row]
  check_elements(
    time <= seasons$last | duplicated(cbind(group, time)), given[row],
    "newdata$time", "must be different times, after the last step fished",
    function(i) in_groups(in_row(row[i]), fit$groups, group[i])
  )
  time
}

forecast_seasons <- function(fit, steps, level) {
  sorted <- order(steps$group, steps$time)
  own <- split(sorted, factor(steps$group[sorted], seq_len(group_count(fit))))
  questions <- Map(function(rows, first) {
    if (length(rows) > 0) {
      list(time = steps$time[rows] - first, effort = steps$effort[rows])
    }
  }, unname(own), fit$seasons$first)
  answers <- ask_seasons(fit, "forecast", questions, level)
  part <- function(term, unit) {
    columns <- stack_answers(lapply(answers, `[[`, term), lengths(own), term)
    lapply(columns, function(x) unit * replace(x, sorted, x))
  }
  new_table(c(
    steps[c("group", "time", "effort")], part("catch", steps$weight),
    part("remaining", 1)
  ))
}

#' @rdname predict.saiho_depletion_season
#' @export
closing_time <- function(fit, remaining, effort, level = fit$level) {
  check_given(
    fit = missing(fit), remaining = missing(remaining), effort = missing(effort)
  )
  if (!inherits(fit, "saiho_depletion_season")) {
    abort_argument("fit", "a fit by `fit_depletion_season()`", fit)
  }
  fit <- check_fit(fit)
  steps <- closing_steps(fit, remaining, effort, check_level(level))
  passed <- sum(steps$estimate == 0, na.rm = TRUE)
  notes <- c(
    sprintf("`effort` is taken as that of a step of %s.", describe_step(fit)),
    if (passed > 0) {
      paste0(
        "The stock is down to the target already", at_groups(fit, passed), "."
      )
    }
  )
  if (length(notes) > 0) {
    inform_saiho(notes[1], notes[-1])
  }
  times <- lapply(steps, function(steps) {
    as_time(time_after(fit$seasons, steps), fit$settings$dated)
  })
  with_keys(warn_of_weak_data(fit), c(fit$seasons["group"], times))
}

for_each_season <- function(fit, x, name) {
  groups <- seq_len(group_count(fit))
  x <- match_by_name(check_vector(x, name), name, fit$groups, groups)
  if (!length(x) %in% c(1, length(groups))) {
    abort_argument(name, "one number, or one for each season", x)
  }
  rep_len(known_amounts(x, name, in_element), length(groups))
}

# In steps after the last.
closing_steps <- function(fit, remaining, effort, level) {
  target <- for_each_season(fit, remaining, "remaining")
  check_elements(
    target == 0, target, "remaining", "must be above 0", in_element
  )
  questions <- Map(
    list, target = target, effort = for_each_season(fit, effort, "effort")
  )
  answers <- ask_seasons(fit, "closing", questions, level)
  stats::setNames(stack_answers(answers, 1, ""), c("estimate", limit_columns))
}

#' @rdname predict.saiho_depletion_season
#' @export
simulate.saiho_depletion_season <- function(object, nsim = 1, seed = NULL,
                                            ...) {
  check_no_dots(...)
  fit <- check_fit(object)
  estimated <- !is.na(estimates_of(fit, "N")$estimate)
  simulate_fit(fit, nsim, seed, function(replicates) {
    questions <- lapply(estimated, function(known) {
      if (known) list(replicates = replicates)
    })
    fish <- matrix(NA_real_, nrow(fit$steps), replicates)
    if (any(estimated)) {
      fish[estimated[fit$steps$group], ] <-
        do.call(rbind, ask_seasons(fit, "simulation", questions))
    }
    asplit(fish * fit$steps$weight, 2)
  })
}

season_region <- function(fit, level, grid = NULL, keep_bounds = FALSE) {
  check_no_grid(grid)
  if (!has_season_region(fit)) {
    abort_unsupported(paste(
      "The region of N and M needs `mortality = NULL`, and seasons that are",
      "fitted apart."
    ))
  }
  levels <- check_level(level, several = TRUE)
  questions <- lapply(has_region(fit), function(possible) {
    if (possible) list(levels = levels, keep_bounds = keep_bounds)
  })
  empty <- list(piece = integer(), x = double(), y = double())
  none <- list(
    curves = rep(list(empty), length(levels)),
    unbounded = rep(FALSE, length(levels))
  )
  traced <- lapply(ask_seasons(fit, "region", questions), `%||%`, none)
  gather <- function(name) do.call(c, lapply(traced, `[[`, name))
  outline_table(
    list(curves = gather("curves"), unbounded = gather("unbounded")), levels,
    c("N", "M")
  )
}

has_season_region <- function(fit) {
  is.null(fit$settings$mortality) && !is_joint(fit)
}
