#' @rdname recaptures
#' @export
recaptures_from_histories <- function(history, count = 1, data = NULL,
                                      by = NULL, time = NULL, fished = NULL,
                                      traits = NULL) {
  by <- check_recaptures_by(rlang::enquo(by), data)
  history <- find_columns(rlang::enquo(history), data, "history")
  strings <- is.null(dim(history))
  read <- if (strings) histories_of_strings else histories_of_columns
  seen <- read(history)
  if (missing(count)) {
    mention_unused(data, "count", "Each history is one fish")
  }
  count <- find_column(rlang::enquo(count), data, "count")
  count <- check_length(count, "count", ncol(seen), "history", recycle = TRUE)
  check_rows_of_data(ncol(seen), data, by, "history")
  groups <- find_groups(data, by, ncol(seen))
  histories <- c(
    list(seen = seen, count = check_signed(count), group = groups$index),
    find_fish_traits(rlang::enquo(traits), data, by, ncol(seen))
  )
  occasion <- seq_len(nrow(seen))
  time <- check_times(time, nrow(seen))
  with_fished(tally_histories(histories, groups$keys, occasion, time), fished)
}

# The `traits` of each fish, from its `rows` of `data`, which must have `count`.
find_fish_traits <- function(quosure, data, by, count, rows = seq_len(count)) {
  names <- by_names(quosure, data)
  if (length(names) == 0) {
    return(NULL)
  }
  if (!is.character(names) || anyDuplicated(names)) {
    abort_argument("traits", "the names of different columns of `data`", names)
  }
  names <- own_names(names, data)
  check_has_columns(data, names, "data")
  check_names_free(names, c(by, "time", "Time", "ch", "freq"), "traits")
  check_length(data[[1]], "data", count, "the histories")
  columns <- Map(check_vector, as.list(data)[names], names)
  list(traits = take_rows(columns, rows), rows = rows)
}

tally_histories <- function(histories, keys, occasion, time) {
  check_study_size(length(time), nrow(keys), "history")
  shape <- list(occasions = length(time), groups = nrow(keys))
  tally <- .Call(C_recaptures_tally, c(histories, shape))
  study <- new_recaptures(keys, occasion, time, tally, histories = histories)
  reversal <- describe_reversal(study)
  if (!is.null(reversal)) {
    inform_saiho(reversal)
  }
  study
}

check_signed <- function(count) {
  size <- known_fish(if (is.numeric(count)) abs(count) else count, "count")
  as.vector(sign(count) * size)
}

# A byte for each occasion of each history. This many take 1 GB.
most_history_cells <- 1e9

check_history_size <- function(occasions, histories, name) {
  check_study_size(occasions, 1, name)
  if (as.double(occasions) * histories > most_history_cells) {
    abort_limit(sprintf(
      "%s histories of %d occasions are too many to hold.",
      format_number(histories), occasions
    ))
  }
}

# Carcass surveys write 2 for a carcass that was chopped, or otherwise removed.
removal_hint <- function(is_two) {
  if (any(is_two)) {
    paste(
      "If 2 means that the fish was removed then, write it as 1, and give that",
      "history a negative `count`."
    )
  }
}

histories_of_strings <- function(history) {
  if (!(is.character(history) || is.factor(history)) || length(history) == 0) {
    abort_argument(
      "history", "strings such as \"0110\", or 0/1 columns", history,
      if (is.numeric(history)) {
        "Numbers lose their leading zeros. Read the column again, as text."
      }
    )
  }
  history <- as.character(history)
  refuse <- function(broken, rule, ...) {
    check_elements(broken, history, "history", rule, in_row, ...)
  }
  matches <- function(x) grepl(x, history, perl = TRUE, useBytes = TRUE)
  foreign <- is.na(history) | matches("[^01]")
  widths <- replace(nchar(history, "bytes"), foreign, NA)
  n <- which.max(tabulate(widths))
  check_all(
    refuse(foreign, "must hold only 0 and 1", removal_hint(matches("2"))),
    refuse(widths != n, sprintf("must have one length, here mostly %d", n)),
    refuse(!foreign & !matches("1"), "must have at least one capture")
  )
  check_history_size(n, length(history), "history")
  # The characters 0 and 1 differ in their last bit.
  seen <- charToRaw(paste(history, collapse = "")) & as.raw(1)
  dim(seen) <- c(n, length(history))
  seen
}

histories_of_columns <- function(table) {
  if (length(dim(table)) != 2 || nrow(table) == 0) {
    abort_argument("history", "a table with a row for each history", table)
  }
  check_history_size(ncol(table), nrow(table), "history")
  seen <- matrix(as.raw(0), ncol(table), nrow(table))
  ever <- logical(nrow(table))
  check_each(seq_len(ncol(table)), function(j) {
    column <- column_of(table, j)
    check_elements(
      is.na(column) | (column != 0 & column != 1), column, "history",
      "must hold only 0 and 1", in_column(j), removal_hint(column %in% 2)
    )
  })
  for (j in seq_len(ncol(table))) {
    caught <- column_of(table, j) == 1
    seen[j, ] <- as.raw(caught)
    ever <- ever | caught
  }
  check_elements(
    !ever, numeric(length(ever)), "history", "must have at least one capture",
    function(i) place(paste("all of row", i), i)
  )
  seen
}

#' @rdname recaptures
#' @param x A `saiho_recaptures` object.
#' @param row.names,optional,... Ignored.
#' @export
as.data.frame.saiho_recaptures <- function(x, row.names = NULL,
                                           optional = FALSE, ...) {
  warn_of_dots(...)
  histories <- check_recaptures(x)$histories
  if (is.null(histories)) {
    abort_unsupported("This study came from a table, which keeps no histories.")
  }
  # The characters 0 and 1, with each history ended by a zero byte.
  bytes <- rbind(histories$seen | as.raw(0x30), as.raw(0))
  rows <- list(
    group = histories$group, ch = readBin(bytes, "", ncol(bytes)),
    kept = histories$count < 0
  )
  rows <- c(rows, unname(lapply(histories$traits, function(x) match(x, x))))
  names(rows)[-(1:3)] <- seq_along(histories$traits)
  kinds <- find_groups(rows, names(rows), ncol(bytes))
  first <- match(seq_len(nrow(kinds$keys)), kinds$index)
  freq <- sum_by(histories$count, kinds$index, nrow(kinds$keys))
  with_keys(x, c(
    kinds$keys[c("group", "ch")], list(freq = freq),
    take_rows(histories$traits, first)
  ))
}
