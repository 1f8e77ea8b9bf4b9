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
#' Each recapture is credited to the date in `released`, or else to the latest
#' release on or before its own date. If any then crosses from one week to
#' another, `recaptured` is a matrix of the weeks of release by the weeks of
#' recapture. It stays one column of the result, and is given to the fit by its
#' name.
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
    mention_unused_fished(data)
  }
  count <- length(check_vector(found$date, "date"))
  check_rows_of_data(count, data, by, "date")
  groups <- find_groups(data, by, count)
  log <- trap_log(found, groups)
  days <- check_count(days, "days", 366)
  weeks <- log_strata(log, days, check_start(start))
  add <- function(x) sum_by(fill_blanks(x, TRUE), weeks$of_row, weeks$count)
  fished <- add(log$fished * !duplicated(log[c("group", "day", "fished")]))
  tally <- new_table(c(take_rows(groups$keys, weeks$group), list(
    time = .Date(weeks$time), marked = add(log$marked),
    caught = replace(add(log$caught), fished == 0, NA),
    recaptured = recaptures_by_week(log, weeks), fished = fished / days
  )), weeks$count)
  covariates <- check_covariates(rlang::enquo(covariates), data, names(tally))
  tally[covariates] <- lapply(as.list(data)[covariates], function(x) {
    ifelse(add(1 * !is.na(x)) > 0, add(x) / add(1 * !is.na(x)), NA_real_)
  })
  tally
}

check_days <- function(x, name, where, needed = TRUE) {
  x <- plain_labels(x)
  days <- as_days(x) %||% if (all(is.na(x))) as.double(x)
  if (is.null(days)) {
    abort_argument(name, "dates, such as \"2024-04-01\"", x)
  }
  check_elements(!is.finite(days) & needed, x, name, "must be dates", where)
  floor(days)
}

check_start <- function(start) {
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

# The user's rows, checked. `fished` is 0 where the catch is not known.
trap_log <- function(found, groups) {
  where <- in_row_of(groups)
  each <- function(name, recycle = FALSE) {
    x <- check_vector(found[[name]], name)
    check_length(x, name, length(groups$index), "date", recycle)
  }
  counts <- stats::setNames(nm = c("marked", "caught", "recaptured"))
  log <- check_each(counts, function(name) check_fish(each(name), name, where))
  log$group <- groups$index
  log$day <- check_days(found$date, "date", where)
  log$fished <- check_fished(each("fished", TRUE), where)
  check_running(log$caught, log$fished, where)
  log$fished[is.na(log$caught)] <- 0
  check_log_days(log, where)
  log$released <- if (is.null(found$released)) {
    latest_release(log, where)
  } else {
    check_release_days(each("released"), log, where)
  }
  new_table(log)
}

check_log_days <- function(log, where) {
  most <- stats::ave(log$fished, log$group, log$day, FUN = max)
  check_all(
    check_elements(
      !is.na(log$caught) & log$fished != most, log$fished, "fished",
      "must be the same in every row of a date", where
    ),
    refuse_excess(
      log$recaptured, fill_blanks(log$caught, TRUE), where,
      "%s recaptured, but %s caught",
      "`caught` counts all fish. Add the recaptures to a catch of unmarked fish."
    )
  )
}

latest_release <- function(log, where) {
  release <- ifelse(fill_blanks(log$marked, TRUE) > 0, log$day, -Inf)
  sorted <- order(log$group, log$day, -release)
  release[sorted] <- stats::ave(release[sorted], log$group[sorted], FUN = cummax)
  check_elements(
    release == -Inf & log$recaptured > 0, log$recaptured, "recaptured",
    "must be 0 until marks have been released", where
  )
  release
}

check_release_days <- function(given, log, where) {
  back <- fill_blanks(log$recaptured, TRUE) > 0
  day <- check_days(given, "released", where, back)
  releases <- paste(log$group, log$day)[which(log$marked > 0)]
  check_elements(
    back & (day > log$day | !paste(log$group, day) %in% releases), given,
    "released", "must be a date, no later than its row's, with fish `marked`",
    where
  )
  day
}

# The `count` strata of all runs, with the `group` and `time` of each and
# its `place` in its run. Each row of the log has the stratum that it is
# `of_row`, and that which its recaptures are `of_release`.
log_strata <- function(log, days, start) {
  first <- as.vector(tapply(log$day, log$group, min))
  last <- as.vector(tapply(log$day, log$group, max))
  origin <- first - (first - (start %||% first)) %% days
  sizes <- (last - origin) %/% days + 1
  check_strata_count(max(sizes))
  group <- rep(seq_along(sizes), sizes)
  place <- sequence(sizes)
  time <- origin[group] + days * (place - 1)
  of_day <- function(day) {
    (cumsum(sizes) - sizes + 1)[log$group] + (day - origin[log$group]) %/% days
  }
  list(
    count = sum(sizes), group = group, place = place, time = time,
    of_row = of_day(log$day), of_release = of_day(log$released)
  )
}

recaptures_by_week <- function(log, weeks) {
  back <- which(log$recaptured > 0)
  from <- weeks$of_release[back]
  to <- weeks$of_row[back]
  if (all(from == to)) {
    return(sum_by(log$recaptured[back], to, weeks$count))
  }
  cell <- from + weeks$count * (weeks$place[to] - 1)
  cells <- weeks$count * max(weeks$place)
  matrix(sum_by(log$recaptured[back], cell, cells), weeks$count)
}
