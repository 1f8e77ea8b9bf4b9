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
#' @param species Its species, if there are several.
#' @param data A data frame in which `pass`, `species` and `count` are looked up
#'   first.
#' @param by The names of the columns of `data` that tell sites apart.
#' @param count The fish in each row, where one can stand for a batch.
#' @param fished Which passes were fished: their number at every site, or a data
#'   frame with a row for each. That has the `by` columns, `pass`, and any
#'   others to carry along, such as `effort`.
#' @return A data frame with the `by` columns, `species` if it was given,
#'   `pass`, `catch`, and any further columns of `fished`.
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
                          count = 1, fished = NULL) {
  by <- check_by(by, check_data(data), c("pass", "catch"))
  log <- find_each(rlang::enquos(
    pass = pass, species = species, count = count, .ignore_empty = "none"
  ), data)
  rows <- length(check_vector(plain_labels(log$pass), "pass"))
  check_rows_of_data(rows, data, by, "pass")
  check_species_apart(log$species, by, data)
  if (missing(count)) {
    mention_unused(data, "count", "Each row is one fish")
  }
  places <- new_table(c(as.list(data)[by], list(pass = plain_labels(log$pass))))
  passes <- fished_passes(places, fished)
  at <- match_rows(places, passes)
  check_elements(
    is.na(at), paste(places$pass), "pass", "must be among those `fished`",
    in_row
  )
  fish <- identify_species(log, at)
  kinds <- max(1, length(fish$species))
  check_tally_size(as.double(nrow(passes)) * kinds)
  cells <- expand.grid(pass = seq_len(nrow(passes)), kind = seq_len(kinds))
  catch <- sum_by(fish$count, at + (fish$kind - 1) * nrow(passes), nrow(cells))
  site <- find_groups(passes, by, nrow(passes))$index
  sorted <- order(site[cells$pass], cells$kind)
  species <- fish$species[cells$kind[sorted]]
  result <- take_rows(passes, cells$pass[sorted])
  new_table(c(
    result[by],
    if (!is.null(species)) list(species = species),
    result["pass"], list(catch = catch[sorted]),
    result[setdiff(names(result), c(by, "pass"))]
  ))
}

most_passes <- 500

check_tally_size <- function(rows) {
  if (rows > most_sheet_cells) {
    abort_limit(
      sprintf(
        "The tally would have %s rows, too many to hold.", format_number(rows)
      ),
      "Check that `by` and `species` are the right columns."
    )
  }
}

# Split by species too, each would lose the passes that caught only the others.
check_species_apart <- function(species, by, data) {
  same <- vapply(as.list(data)[by], identical, TRUE, species)
  if (any(same | by == "species")) {
    abort_usage(
      "`by` is for what tells sites apart, and must not hold the species.",
      "Give that column as `species`, so that each gets its zeros."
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

# A row for each pass fished, in order of site and time.
fished_passes <- function(places, fished) {
  by <- setdiff(names(places), "pass")
  if (is.data.frame(fished)) {
    check_has_columns(fished, names(places), "fished")
    if (any(c("catch", "species") %in% names(fished))) {
      abort_usage("`fished` cannot have a column \"catch\" or \"species\".")
    }
    passes <- distinct_passes(fished, by)
    if (nrow(passes) < nrow(fished)) {
      abort_data("`fished` must have only one row for each pass at a site.")
    }
    return(passes)
  }
  passes <- distinct_passes(places, by)
  most <- if (!is.null(fished)) check_count(fished, "fished", most_passes)
  number <- pass_numbers(passes$pass)
  if (!is.null(most) && is.null(number)) {
    abort_usage("A number in `fished` needs passes that are numbered from 1.")
  }
  if (is.null(number)) passes else fill_passes(passes, by, number, most)
}

distinct_passes <- function(rows, by) {
  time <- time_order(rows[["pass"]], "pass")$time
  site <- find_groups(rows, by, nrow(rows))$index
  sorted <- order(site, time)
  take_rows(rows, sorted[starts_run(site[sorted]) | starts_run(time[sorted])])
}

# NULL unless the labels count 1, 2, 3.
pass_numbers <- function(labels) {
  if (is.character(labels) || is.factor(labels)) {
    labels <- time_of_text(paste(labels))
  }
  counted <- is.numeric(labels) && all(labels %in% seq_len(most_passes))
  if (counted && min(labels) <= 2) labels
}

fill_passes <- function(passes, by, number, most) {
  site <- find_groups(passes, by, nrow(passes))$index
  last <- number[ends_run(site)]
  count <- if (is.null(most)) last else rep(most, length(last))
  check_tally_size(sum(as.double(count)))
  filled <- take_rows(passes, rep(which(ends_run(site)), count))
  filled$pass <- label_passes(sequence(count), passes$pass, number)
  if (is.null(most)) {
    mention_unseen_passes(
      passes[ends_run(site), by, drop = FALSE], last, tabulate(site)
    )
  }
  filled
}

# In the log's own spelling, such as "pass 2".
label_passes <- function(wanted, labels, number) {
  if (is.numeric(labels)) {
    return(wanted + 0 * labels[1])
  }
  made <- stringi::stri_replace_first_regex(paste(labels[1]), "\\d+", wanted)
  ifelse(wanted %in% number, paste(labels)[match(wanted, number)], made)
}

mention_unseen_passes <- function(sites, last, seen) {
  at <- function(which) {
    labels <- group_labels(take_rows(sites, which(which)))
    if (length(sites) > 0) paste(" at", list_of(labels)) else ""
  }
  remarks <- c(
    if (any(seen < last)) {
      sprintf(
        "A pass that the log skips is taken to have caught nothing%s.",
        at(seen < last)
      )
    },
    if (any(last < max(last))) {
      sprintf(
        "The log stops before pass %d%s, so that is taken as not fished.",
        max(last), at(last < max(last))
      )
    }
  )
  if (length(remarks) > 0) {
    inform_saiho(remarks[1], remarks[-1], "Give `fished` if that is wrong.")
  }
}

# Each row's `count` and `kind`, which numbers the sorted `species`.
identify_species <- function(log, at) {
  count <- check_length(log$count, "count", length(at), "pass", recycle = TRUE)
  count <- check_amounts(count, "count")
  species <- log$species
  if (is.null(species)) {
    return(list(count = known_amounts(count, "count"), kind = 1))
  }
  check_length(check_vector(species, "species"), "species", length(at), "pass")
  said <- is_word(as_utf8(paste(species)), "no_fish")
  blank <- is.na(species) | species %in% "" | said
  alone <- tabulate(at)[at] == 1 & length(log$count) == 1
  no_fish <- blank & (count %in% c(0, NA) | alone | said)
  check_elements(
    blank & !no_fish, species, "species", "must be given for every fish", in_row
  )
  if (all(blank)) {
    abort_data("`species` is blank in every row.")
  }
  assumed <- which(no_fish & count > 0)
  if (length(assumed) > 0) {
    inform_saiho(
      sprintf(
        "Row %s, with no species, is taken as a pass with no fish.",
        list_of(assumed)
      )
    )
  }
  kinds <- find_groups(list(species = species[!blank]), "species", sum(!blank))
  mention_spellings(paste(kinds$keys$species))
  list(
    count = known_amounts(replace(count, no_fish, 0), "count"),
    kind = replace(rep(1, length(at)), !blank, kinds$index),
    species = kinds$keys$species
  )
}

mention_spellings <- function(species) {
  plain <- tolower(trim(stringi::stri_trans_nfkc(as_utf8(species))))
  alike <- species[plain %in% plain[duplicated(plain)]]
  if (length(alike) > 0) {
    inform_saiho(sprintf(
      "These are tallied apart, but may be one species: %s.",
      list_of(quoted(alike))
    ))
  }
}
