#' Gather a tagging study from its summary counts
#'
#' Papers often print only five counts for each occasion. They are all that
#' [fit_jolly_seber()] needs, and [fit_cjs()] too. They cannot give TEST 2 or 3,
#' or residuals.
#'
#' @inheritParams recaptures
#' @param marked The marked fish among those caught, which Jolly calls m.
#' @param released The marked fish let go, newly marked or not.
#' @param recaptured Those of them that were caught again later: R.
#' @param missed The fish caught before and after, but not on this occasion: Z.
#'   It follows from the others, so serves only to check them.
#' @return A [recaptures] object.
#' @examples
#' study <- recaptures_from_counts(
#'   caught = c(100, 120, 110, 90), marked = c(0, 30, 45, 50),
#'   released = c(100, 118, 110, 0), recaptured = c(48, 47, 30, 0)
#' )
#' fit_jolly_seber(study)
#' @export
recaptures_from_counts <- function(caught, marked, released, recaptured,
                                   missed = NULL, data = NULL, by = NULL,
                                   time = NULL, fished = NULL) {
  by <- check_recaptures_by(rlang::enquo(by), data)
  columns <- find_each(rlang::enquos(
    caught = caught, marked = marked, released = released,
    recaptured = recaptured, missed = missed, time = time,
    .ignore_empty = "none"
  ), data)
  layout <- lay_out_occasions(length(columns$caught), data, by)
  n <- nrow(layout$rows)
  read <- function(name, blank = NULL) {
    x <- check_length(columns[[name]], name, length(layout$rows), "caught")
    if (is.null(blank)) {
      return(x)
    }
    x <- fill_blanks(x[as.vector(layout$rows)], row(layout$rows) %in% blank)
    matrix(known_fish(x, name, layout$where), n)
  }
  catches <- check_catches(columns$caught, read("released"), layout)
  marked <- read("marked", 1)
  again <- read("recaptured", n)
  missed <- if (!is.null(columns$missed)) read("missed", c(1, n))
  check_summary_counts(marked, again, missed, layout$where)
  catches$recaptured <- vapply(seq_len(ncol(marked)), function(group) {
    some_table(marked[, group], again[, group])
  }, diag(n))
  study <- new_recaptures(
    layout$keys, seq_len(n), check_times(shared_time(columns$time, layout), n),
    catches, catches$release_only
  )
  check_margins(study, layout$where, NULL)
  study$counts_only <- TRUE
  with_fished(study, fished)
}

# Z is the fish to be recaptured from earlier releases, less those that have
# been by now.
check_summary_counts <- function(marked, again, missed, where) {
  implied <- apply(again - marked, 2, cumsum) - again
  last <- row(marked) == nrow(marked)
  check_all(
    check_elements(
      implied < 0, marked, "marked",
      "must not outrun the fish `recaptured` from earlier releases", where
    ),
    check_elements(
      last & implied + again > 0, marked, "marked",
      "must add up to the same total as `recaptured`", where
    )
  )
  check_elements(
    (missed %||% implied) != implied, missed, "missed",
    "must be the earlier `recaptured` less the `marked` so far", where
  )
}

# A table with these margins, in which the oldest marks are recaptured first.
some_table <- function(marked, again) {
  ends <- outer(cumsum(again), cumsum(marked), pmin)
  starts <- outer(cumsum(again) - again, cumsum(marked) - marked, pmax)
  pmax(ends - starts, 0)
}
