#' Tally a log of fish into catches by pass
#'
#' An electrofishing crew often writes a row for each fish. This counts those
#' rows into the table that [fit_depletion()] takes. Every pass that was fished
#' at a site gets a row for every species in the log, with 0 if it caught none.
#' A pass that was not fished gets no row.
#'
#' A pass that caught nothing at all leaves no trace in a log, and dropping it
#' would raise the estimate. So a pass counts as fished if:
#'
#' * it has a fish of any species, or a row with a `count` of 0;
#' * its only row has no species, or a row has "no fish" or "none" for one; or
#' * passes are numbered from 1, and the site has a later one.
#'
#' An empty last pass with no such row can be known only from `fished`.
#'
#' @param pass The pass on which each fish was caught: numbers, dates, a factor,
#'   or text such as `"pass 2"`.
#' @param species Its species, if there are several. It can be several columns,
#'   such as `c(species, size)`: whatever describes the fish and not the site
#'   belongs here, so that each class gets its zeros.
#' @param data A data frame in which `pass`, `species` and `count` are looked up
#'   first.
#' @param by The columns of `data` that tell sites apart.
#' @param count The fish in each row, where one can stand for a batch.
#' @param fished Which passes were fished: their number at every site, or a data
#'   frame with a row for each. That has the `by` columns, `pass`, and any
#'   others to carry along, such as `effort`.
#' @param complete Whether every site gets every species. With `FALSE` it gets
#'   only those recorded there, which suits a log that covers a whole country.
#' @param length,classes Each fish's length, and the lengths at which a class
#'   begins. `c(100, 200)` makes the classes `<100`, `100-200` and `200+`.
#' @param unmeasured What to do with fish that have no length. `"share"` gives
#'   them to the classes, in whole fish, in proportion to the measured fish of
#'   their species on that pass. If that pass has none, it goes by the site, or
#'   else by all sites. This assumes that the fish measured were a fair sample.
#'   `"keep"` puts them in the class `unmeasured`, as happens in any case to a
#'   species that was never measured.
#' @param weight Each fish's weight, or `NA`; for a batch, their mean. A fish
#'   that was not weighed is given a weight from its `length`, by a line through
#'   the logs of its species, if five or more have both. Its slope stays near 3
#'   unless they show otherwise, and a length over three times any of theirs
#'   gets a warning. Failing that it takes the mean of its series, or else of
#'   its species and class at all sites.
#' @param recaptured Whether each fish was already marked: `TRUE` or 1, with a
#'   blank for no. A tally of two runs then goes straight to [fit_petersen()].
#' @return A data frame with the `by` columns, `species` if it was given
#'   (several columns keep their own names), any `class`, `pass`, `catch`, any
#'   `recaptured`, the mean `weight` of the series, and any further columns of
#'   `fished`.
#' @examples
#' log <- read_survey(
#'   system.file("extdata", "template-fish.csv", package = "saiho")
#' )
#' head(log)
#' catches <- tally_catches(pass, species, log, by = "site", fished = 3)
#' catches
#' fit_depletion(catch, data = catches, by = c("site", "species"), pass = pass)
#' @export
tally_catches <- function(pass, species = NULL, data = NULL, by = NULL,
                          count = 1, fished = NULL, complete = TRUE,
                          length = NULL, classes = NULL, weight = NULL,
                          recaptured = NULL, unmeasured = c("share", "keep")) {
  by <- check_by(rlang::enquo(by), data, c("pass", "catch"))
  pass <- plain_labels(find_column(rlang::enquo(pass), data, "pass"))
  rows <- NROW(check_vector(pass, "pass"))
  check_rows_of_data(rows, data, by, "pass")
  traits <- find_traits(
    rlang::enquos(length = length, weight = weight, recaptured = recaptured),
    data, rows
  )
  species <- find_species(rlang::enquo(species), data, by, rows)
  if (missing(count)) {
    mention_unused(data, "count", "Each row is one fish")
  }
  places <- new_table(c(as.list(data)[by], list(pass = pass)))
  own <- c("catch", "species", names(species), tally_columns(traits))
  check_names_free(c(by, names(species)), tally_columns(traits), "by")
  passes <- fished_passes(places, fished, own)
  at <- match_rows(places, passes)
  check_elements(
    is.na(at), paste(pass), "pass", "must be among those `fished`", in_row
  )
  count <- find_column(rlang::enquo(count), data, "count")
  sites <- find_groups(passes, by, nrow(passes))
  unmeasured <- check_choice(unmeasured, c("share", "keep"), "unmeasured")
  fish <- c(
    identify_species(species, count, at), traits,
    list(row = seq_len(rows), at = at, site = sites$index[at])
  )
  fish <- with_classes(fish, classes, unmeasured == "share")
  cells <- tally_cells(passes, sites, fish, check_flag(complete, "complete"))
  result <- take_rows(passes, cells$pass)
  new_table(c(
    result[by], take_rows(fish$kinds, cells$kind), result["pass"],
    cells[-(1:2)], result[setdiff(names(result), c(by, "pass"))]
  ))
}

# A row for each `pass` of each `kind` of fish at each site, with its `catch`.
# `passes` are in order of site, and each fish is `at` one of their rows.
tally_cells <- function(passes, sites, fish, complete) {
  at <- fish$at
  sizes <- tabulate(sites$index)
  kinds <- nrow(fish$kinds)
  series_of_fish <- (fish$site - 1) * kinds + fish$kind
  if (complete) {
    check_tally_size(as.double(nrow(passes)) * kinds)
  }
  series <- if (complete) {
    seq_len(length(sizes) * kinds)
  } else {
    sort(unique(series_of_fish))
  }
  site <- (series - 1) %/% kinds + 1
  mention_fishless_sites(sites$keys, setdiff(seq_along(sizes), site))
  before <- cumsum(sizes) - sizes
  cell <- (cumsum(sizes[site]) - sizes[site])[match(series_of_fish, series)] +
    at - before[sites$index[at]]
  new_table(c(
    list(
      pass = sequence(sizes[site], before[site] + 1),
      kind = rep((series - 1) %% kinds + 1, sizes[site])
    ),
    sum_cells(fish, cell, rep(seq_along(series), sizes[site]))
  ))
}

mention_fishless_sites <- function(keys, sites) {
  if (length(sites) > 0) {
    inform_saiho(sprintf(
      "With `complete = FALSE`, a site with no fish has no rows: %s.",
      list_of(group_labels(take_rows(keys, sites)))
    ))
  }
}

check_tally_size <- function(rows) {
  if (rows > most_sheet_cells) {
    abort_limit(
      sprintf(
        "The tally would have %s rows, too many to hold.", format_number(rows)
      ),
      "Check `by` and `species`, or give `complete = FALSE`."
    )
  }
}

# The row of `table` that each row of `x` is, by the columns of `x`.
match_rows <- function(x, table) {
  label <- function(rows) {
    codes <- lapply(names(x), function(name) {
      text <- function(column) {
        by_distinct(column, function(x) group_labels(list(x)))
      }
      match(text(rows[[name]]), unique(text(table[[name]])))
    })
    do.call(paste, codes)
  }
  match(label(x), label(table))
}
