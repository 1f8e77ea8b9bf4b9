# The times of a season or a run, which may be numbers or dates. A fit keeps
# dates as days since 1970, and says so with its setting `dated`.

# A time of day counts as its day.
check_time <- function(x, name, where = in_row) {
  days <- as_days(x)
  if (!is.null(days)) {
    check_elements(!is.finite(days), x, name, "must be dates", where)
    return(floor(days))
  }
  if (!is.numeric(x) && !inherits(x, "difftime")) {
    abort_argument(name, "numbers or dates", x)
  }
  check_elements(!is.finite(x), x, name, "must be known", where)
  check_steady_count(days_of_time(x), name)
}

# The gaps between times are the time that passed, so no count may start again.
check_steady_count <- function(time, name) {
  distinct <- unique(time)
  calendar <- "^(19|20)\\d\\d(0[1-9]|1[0-2])([0-3]\\d)?$"
  problem <- if (all(grepl(calendar, sprintf("%.15g", distinct)))) {
    sprintf("has numbers such as %.0f, which look like dates", time[1])
  } else if (may_wrap_round(distinct, distinct)) {
    "may begin its count again, as weeks do at a new year"
  }
  if (!is.null(problem)) {
    abort_ambiguous(
      sprintf("`%s` %s.", name, problem),
      "Give dates, with `as.Date()`, or count on from the start of the season."
    )
  }
  time
}

mention_unused_dates <- function(data, hint) {
  dated <- names(Filter(function(x) inherits(x, c("Date", "POSIXt")), data))
  if (length(dated) > 0) {
    inform_saiho(
      sprintf(
        "The rows are taken as successive steps, but %s has dates.",
        quoted(dated[1])
      ),
      hint
    )
  }
}

as_time <- function(time, dated) {
  if (dated) .Date(time) else time
}

format_time <- function(fit, time) {
  if (fit$settings$dated) format(.Date(time)) else sprintf("%.15g", time)
}

time_axis_title <- function(fit) {
  if (fit$settings$dated) "Date" else "Time"
}

with_dates <- function(fit, table) {
  replace(table, "time", list(as_time(table$time, fit$settings$dated)))
}
