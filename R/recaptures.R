#' Gather a tagging study
#'
#' Fish are caught, marked and released on several occasions. These three
#' functions take such a study in the form in which you have it, check it, and
#' give the one object that [fit_jolly_seber()] and [fit_cjs()] read. It prints
#' as Tables 1 to 3 of Kato (1987).
#'
#' * `recaptures_from_table()` takes a last-capture table.
#' * `recaptures_from_histories()` takes capture histories such as `"0110"`.
#' * `recaptures_from_log()` takes a row for each capture.
#'
#' [recaptures_from_counts()] takes the summary counts of a published study.
#'
#' Prefer histories or a log if you have them: TEST 3 needs each fish's past.
#'
#' All groups share one list of occasions, of which there can be up to 500, but
#' they need not be fished on the same ones. A group that has no capture on an
#' occasion when others have is taken as not fished then, and a message says so.
#' Its survival runs from each occasion that it was fished on to the next.
#'
#' @param caught The fish caught on each occasion, marked or not. `NA` or 0 on
#'   the first occasion means that it was only a release, of fish caught
#'   elsewhere or reared.
#' @param released For a table: the marked fish let go on each occasion, newly
#'   marked or not, which can be `NA` on the last. For a log: whether the fish
#'   was let go, for each row or for all.
#' @param recaptured The fish caught on each occasion by the occasion on which
#'   they were last caught: a matrix, a data frame, or names of columns of
#'   `data`. By default, its numbered columns, such as `last_1`, `last_2` and so
#'   on. Totals at its edges are set aside. Either
#'   triangle will do, with the other `NA` or 0, and the row or column that can
#'   hold nothing may be left out. With `by`, stack the groups' tables, each
#'   with a row for every occasion.
#' @param history Strings of 0 and 1, one character for each occasion; or a
#'   matrix, a data frame or names of columns of `data`, with a 0/1 or logical
#'   column for each occasion.
#' @param count The fish with each history. A negative count is fish that were
#'   kept or died when last caught, as in program MARK.
#' @param tag What identifies the fish. A tag seen twice on one occasion counts
#'   once. It can be `NA` or blank for an unmarked fish that was not released.
#' @param untagged The values of `tag` that mean "no tag", such as `"-"`, 0 or
#'   `NA`. Each such row is a fish of its own, which counts as caught but not as
#'   released. Plain words such as "none" and "no tag" are taken so in any case,
#'   with a message. A sign such as `"-"`, or a 0 in many rows, is an error
#'   until you give this argument. `character()` says that every value is a real
#'   tag.
#' @param occasion When it was caught: numbers, dates, a factor, or text such as
#'   `"week 2"` or `"2020-06-01"`.
#' @param occasions Every occasion in order, including any on which nothing was
#'   caught. By default, those in `occasion`, or all the levels of a factor.
#'   Numbers are sorted upwards, so list river kilometres here if they fall
#'   along the route.
#' @param time When each occasion was, as numbers or dates, if they were not
#'   evenly spaced. Dates count in days. A log takes its times from the numbers
#'   or dates in `occasion` unless told otherwise.
#' @param data A data frame in which the other arguments are looked up first.
#' @param by The columns of `data` that tell groups apart.
#' @param fished When each group was fished; by default, wherever it has a
#'   capture. `TRUE` is every occasion. Or a data frame with the `by` columns
#'   and `occasion`, and a row for each time that a group was fished. Except in
#'   a log, occasions are numbered from 1.
#' @param traits The names of columns of `data` that describe each fish, such as
#'   its length, for the formulas of [fit_cjs()]. A log gives their values at
#'   the fish's first capture.
#' @return A `saiho_recaptures` object, which can be saved with [saveRDS()].
#'
#'   `as.data.frame()` gives its distinct histories as the `by` columns, `ch`
#'   and `freq`, with any traits. An object made from a table has none.
#' @references
#' Kato, F. (1987). Points to note in multiple release and recapture surveys
#' with individual identification (in Japanese). *Saibai Giken* 16(1), 47--61.
#' @examples
#' recaptures_from_table(caught, released, data = saiho_data("ohara"))
#'
#' recaptures_from_histories(
#'   c("110", "101", "011", "111", "100", "010", "010", "001"),
#'   count = c(12, 5, 14, 4, 40, 35, -2, 38)
#' )
#'
#' log <- data.frame(
#'   tag = c("A1", "A2", "A1", "A3", "A2", "A3"),
#'   day = as.Date("2020-06-01") + c(0, 0, 7, 7, 21, 21)
#' )
#' as.data.frame(recaptures_from_log(tag, day, data = log))
#' @name recaptures
#' @aliases saiho_recaptures
NULL

# groups        The `by` columns, a row for each group.
# occasion      The label of each occasion, and its `time`.
# caught, released  Matrices of occasions by groups. A first occasion that was
#               only a release counts its fish as caught.
# release_only  For each group, whether that is so.
# fished        A logical matrix like those.
# recaptured    An array of the last capture by this capture by groups.
# newly_marked  `released` and `recaptured` for first releases alone, or NULL.
# histories     `seen`, a raw matrix of occasions by histories, with their
#               `count` and `group`; or NULL. With `traits`, they also have each
#               one's `rows` in the user's data, and any `tag`.
# counts_only   TRUE if only the margins of `recaptured` are real.
new_recaptures <- function(groups, occasion, time, tally, release_only = FALSE,
                           histories = NULL) {
  n <- length(occasion)
  by_occasion <- function(x) matrix(x, n)
  by_pair <- function(x) array(x, c(n, n, nrow(groups)))
  structure(
    list(
      format = recaptures_format, groups = groups,
      occasion = occasion, time = time,
      caught = by_occasion(tally$caught),
      released = by_occasion(tally$released),
      release_only = rep_len(release_only, nrow(groups)),
      fished = matrix(TRUE, n, nrow(groups)),
      recaptured = by_pair(tally$recaptured),
      newly_marked = if (!is.null(histories)) {
        list(
          released = by_occasion(tally$new_released),
          recaptured = by_pair(tally$new_recaptured)
        )
      },
      histories = histories
    ),
    class = "saiho_recaptures"
  )
}

# Columns of the results, which `by` must not shadow.
recaptures_columns <- c(
  "occasion", "note", "total.error", "c_hat", "last", "recaptured",
  "ch", "freq", "test", "cause", "finding", "evidence"
)

check_recaptures_by <- function(by, data) {
  check_by(by, data, c(fit_columns, recaptures_columns))
}

# Each group's table of recaptures grows as the square of this.
most_occasions <- 500

# A table has a cell for each pair of occasions. Fitting this many takes 1 GB.
most_table_cells <- 1e7

check_study_size <- function(occasions, groups, name) {
  if (occasions < 2 || occasions > most_occasions) {
    abort_limit(
      sprintf(
        "A study needs from 2 to %d occasions, but `%s` gives %s.",
        most_occasions, name, format_number(occasions)
      ),
      if (occasions > 1) "Join nearby captures into occasions, such as weeks."
    )
  }
  if (occasions^2 * groups > most_table_cells) {
    abort_limit(sprintf(
      "%s groups of %d occasions are too many to hold. Take some at a time.",
      format_number(groups), occasions
    ))
  }
}

check_times <- function(time, occasions) {
  if (is.null(time)) {
    return(as.double(seq_len(occasions)))
  }
  if (length(time) != occasions) {
    abort_usage(
      sprintf(
        "`time` has %s, but there are %d occasions.",
        count_of(length(time), "value"), occasions
      ),
      "Give the time of each occasion, not the intervals between them."
    )
  }
  days <- time_order(time, "time", listed = TRUE)$time
  check_elements(
    c(FALSE, diff(days) <= 0), paste(time), "time", "must increase", on_occasion
  )
  days
}

on_occasion <- function(i) {
  place(paste("occasion", i), i)
}

study_for_c <- function(x, groups = seq_len(nrow(x$groups))) {
  list(
    occasions = length(x$time), groups = length(groups),
    caught = x$caught[, groups], released = x$released[, groups],
    recaptured = x$recaptured[, , groups], fished = x$fished[, groups]
  )
}

# Kato's m, r and z, each a matrix of occasions by groups.
occasion_counts <- function(x) {
  lapply(.Call(C_recaptures_counts, study_for_c(x)), matrix, length(x$time))
}

# Captures in each group, leaving out a first occasion that was only a release.
total_captures <- function(x) {
  colSums(x$caught) - x$release_only * x$caught[1, ]
}
