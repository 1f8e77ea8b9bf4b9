#' Tally a trap's daily log into weeks
#'
#' Adds up a log with a row for each day, or several, into the strata that
#' [fit_stratified_petersen()] takes. Every week from the first date of a run to
#' its last gets a row.
#'
#' A day counts as fished if it has a row whose `caught` is known. So write 0
#' for a day on which the trap ran and caught nothing. If the trap ran between
#' visits, list those days too, with a catch of 0.
#'
#' @section Recaptures:
#' Each recapture belongs to the release on the date in `released`, or else to
#' the latest one on or before its own date.
#'
#' If the median delay is at most half a week, each release counts, with all its
#' recaptures, in the week in which that delay ends. So marks that go out on the
#' last evening of a week measure the efficiency of the next. The unmarked fish
#' always stay in the week in which they were caught.
#'
#' With longer delays, `recaptured` is a matrix of the weeks of release by the
#' weeks of recapture. It stays one column of the result, and is given to the
#' fit by its name.
#'
#' The fit takes marks to pass while the trap runs. So there is a warning if
#' many were released just before it stopped, or on days of which it ran for
#' only a part.
#'
#' @param date The date of each row.
#' @param marked The marked fish released on that date: 0 or `NA` if none.
#' @param caught All the fish caught, marked or not, or `NA` if the trap did not
#'   run.
#' @param recaptured The marked fish among them: 0 or `NA` if none.
#' @param data A data frame in which the other arguments are looked up first.
#' @param by The columns of `data` that identify a run, such as the year.
#' @param fished The share of that day for which the trap ran.
#' @param released The date on which a row's recaptures were released, if their
#'   marks tell it. Give a row for each such date.
#' @param covariates The names of numeric columns of `data`, such as the flow,
#'   whose mean over each week is wanted.
#' @param days The length of a stratum in days.
#' @param start Any date on which a stratum begins. By default the first date of
#'   each run does.
#' @return A data frame with the `by` columns, the first date of each stratum as
#'   `time`, and `marked`, `caught`, `recaptured`, `fished` and the
#'   `covariates`.
#' @examples
#' log <- saiho_data("smolts")
#' head(log)
#' weeks <- tally_trap(
#'   date, marked, caught, recaptured, log, covariates = "flow"
#' )
#' weeks
#' fit_stratified_petersen(
#'   marked, caught, recaptured, time, weeks, fished = fished
#' )
#' @export
tally_trap <- function(date, marked, caught, recaptured, data = NULL, by = NULL,
                       fished = 1, released = NULL, covariates = NULL,
                       days = 7, start = NULL) {
  by <- check_by(rlang::enquo(by), data, c(fit_columns, stratified_columns))
  columns <- rlang::enquos(
    date = date, marked = marked, caught = caught, recaptured = recaptured,
    fished = fished, released = released, .ignore_empty = "none"
  )
  found <- find_each(columns, data)
  if (missing(fished)) {
    mention_unused(data, "fished", "The trap is taken to have run all the time")
  }
  count <- length(check_vector(found$date, "date"))
  check_rows_of_data(count, data, by, "date")
  groups <- find_groups(data, by, count)
  log <- trap_log(found, groups)
  days <- check_count(days, "days", 366)
  weeks <- log_strata(log, days, check_first_day(start))
  counts <- weekly_counts(log, weeks, days)
  covariates <- check_covariates(
    rlang::enquo(covariates), data, c(by, names(counts))
  )
  means <- lapply(as.list(data)[covariates], function(x) {
    known <- add_weeks(!is.na(x), log$day, weeks)
    add_weeks(x, log$day, weeks) / replace(known, known == 0, NA)
  })
  mention_repeated_rows(log)
  warn_of_lost_marks(log)
  new_table(c(take_rows(groups$keys, weeks$group), counts, means), weeks$count)
}

check_first_day <- function(start) {
  if (!is.null(start)) {
    check_length(start, "start", 1, "a date")
    check_days(start, "start", in_element)
  }
}

check_covariates <- function(quosure, data, taken) {
  names <- if (!rlang::quo_is_null(quosure)) by_names(quosure, data)
  if (length(names) == 0) {
    return(character())
  }
  if (!is.character(names)) {
    abort_argument("covariates", "the names of columns of `data`", names)
  }
  names <- check_names_free(own_names(names, data), taken, "covariates")
  check_has_columns(data, names, "data")
  for (name in names[!vapply(as.list(data)[names], is.numeric, TRUE)]) {
    abort_argument(name, "numbers, to have a mean", data[[name]])
  }
  names
}

# The `count` strata of all runs, with the `group` and `time` of each. The
# function `of_day` finds the stratum of a day, for each row of the log.
log_strata <- function(log, days, start) {
  first <- as.vector(tapply(log$day, log$group, min))
  last <- as.vector(tapply(log$day, log$group, max))
  origin <- first - (first - (start %||% first)) %% days
  sizes <- (last - origin) %/% days + 1
  check_strata_count(max(sizes))
  group <- rep(seq_along(sizes), sizes)
  list(
    count = sum(sizes), group = group,
    time = origin[group] + days * (sequence(sizes) - 1),
    of_day = function(day) {
      place <- (pmin(day, last[log$group]) - origin[log$group]) %/% days
      (cumsum(sizes) - sizes + 1)[log$group] + place
    }
  )
}

# The sum of `x` in each stratum, where each row of the log counts on its `day`.
add_weeks <- function(x, day, weeks) {
  some <- which(x != 0)
  sum_by(as.double(x[some]), weeks$of_day(day)[some], weeks$count)
}

weekly_counts <- function(log, weeks, days) {
  add <- function(x, day = log$day) add_weeks(x, day, weeks)
  delay <- delay_quantile(log, 0.5)
  if (delay <= days / 2) {
    marked <- add(log$marked, log$day + delay)
    back <- recaptured <- add(log$recaptured, log$released + delay)
  } else {
    marked <- add(log$marked)
    back <- add(log$recaptured)
    recaptured <- recapture_matrix(log, weeks)
  }
  caught <- add(log$caught) - add(log$recaptured) + back
  fished <- add(log$fished * !duplicated(log[c("group", "day", "fished")]))
  list(
    time = .Date(weeks$time), marked = marked,
    caught = replace(caught, fished == 0, NA), recaptured = recaptured,
    fished = replace(fished / days, fished == 0 & back > 0, NA)
  )
}

# Its columns are named by their dates, so that rows can be left out safely.
recapture_matrix <- function(log, weeks) {
  times <- sort(unique(weeks$time))
  time <- weeks$time[weeks$of_day(log$day)]
  columns <- lapply(times, function(column) {
    add_weeks(log$recaptured * (time == column), log$released, weeks)
  })
  do.call(cbind, stats::setNames(columns, format(.Date(times))))
}
