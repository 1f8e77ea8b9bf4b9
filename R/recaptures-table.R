#' @rdname recaptures
#' @export
recaptures_from_table <- function(caught, released, recaptured, data = NULL,
                                  by = NULL, time = NULL, fished = NULL) {
  by <- check_recaptures_by(rlang::enquo(by), data)
  caught <- find_column(rlang::enquo(caught), data, "caught")
  released <- find_column(rlang::enquo(released), data, "released")
  time <- find_column(rlang::enquo(time), data, "time")
  recaptured <- if (missing(recaptured)) {
    last_capture_columns(data)
  } else {
    find_columns(rlang::enquo(recaptured), data, "recaptured")
  }
  layout <- lay_out_occasions(length(caught), data, by)
  released <- check_length(released, "released", length(caught), "caught")
  catches <- check_catches(caught, released, layout)
  catches$recaptured <- check_triangle(recaptured, catches, layout)
  n <- nrow(layout$rows)
  study <- new_recaptures(
    layout$keys, seq_len(n), check_times(shared_time(time, layout), n),
    catches, catches$release_only
  )
  only_new <- releases_only_new(study_samples(study)$samples, nrow(layout$keys))
  doubt <- describe_new_marks(only_new, layout$keys)
  check_margins(study, layout$where, doubt)
  if (!is.null(doubt)) {
    warn_saiho(doubt)
  }
  with_fished(study, fished)
}

# Named last_1, last_2 and so on, or else by any one word and those numbers.
last_capture_columns <- function(data) {
  parts <- parts_of(
    narrow(as.character(names(data))), "([^0-9]*)([0-9]+)([^0-9]*)"
  )
  stem <- paste0(parts[, 1], "#", parts[, 3])
  stems <- unique(stem[parts[, 2] %in% c("1", "01")])
  stems <- if ("last_#" %in% stems) "last_#" else stems
  if (length(stems) != 1) {
    abort_column(
      "`recaptured` is missing, and `data` has no one run of numbered columns.",
      "Name them \"last_1\", \"last_2\" and so on, or give `recaptured`."
    )
  }
  # Kato heads the first of them "h=1", and the others with bare numbers.
  run <- which(stem == stems | (endsWith(stems, "=#") & stem == "#"))
  number <- as.double(parts[run, 2])
  absent <- setdiff(seq_along(run), number)
  check_has_columns(
    data, vapply(paste(absent), sub, "", pattern = "#", x = stems), "data"
  )
  new_table(as.list(data)[run[order(number)]])
}

# `rows` holds the user's row for each occasion (down) of each group (across),
# and `where` turns a place in such a matrix into words.
lay_out_occasions <- function(rows, data, by) {
  check_rows_of_data(rows, data, by, "caught")
  groups <- find_groups(data, by, rows)
  sizes <- tabulate(groups$index, nrow(groups$keys))
  odd <- match(TRUE, sizes != sizes[1])
  if (!is.na(odd)) {
    abort_usage(sprintf(
      "Groups share their occasions, but one has %d%s and another %d%s.",
      sizes[1], in_group(groups$keys, 1), sizes[odd], in_group(groups$keys, odd)
    ))
  }
  n <- max(0, sizes)
  check_study_size(n, length(sizes), "caught")
  list(
    keys = groups$keys, rows = matrix(order(groups$index), n),
    where = function(i) {
      cell <- arrayInd(i, c(n, length(sizes)))
      occasions <- place(on_occasion(cell[, 1]), order(groups$index)[i])
      in_groups(occasions, groups$keys, cell[, 2])
    }
  )
}

# A column of stacked tables repeats the times for each group.
shared_time <- function(time, layout) {
  if (length(time) != length(layout$rows)) {
    return(time)
  }
  text <- paste(time)[layout$rows]
  check_elements(
    text != text[seq_len(nrow(layout$rows))], text, "time",
    "must be the same for every group", layout$where
  )
  time[layout$rows[, 1]]
}

check_catches <- function(caught, released, layout) {
  read <- function(x, name) {
    fish <- check_fish(x[as.vector(layout$rows)], name, layout$where)
    matrix(fish, nrow(layout$rows))
  }
  caught <- read(caught, "caught")
  released <- read(released, "released")
  released[is.na(released) & row(released) == nrow(released)] <- 0
  unknown <- "must be known (0 if there were none)"
  check_elements(is.na(released), released, "released", unknown, layout$where)
  release_only <- is.na(caught[1, ]) | (caught[1, ] == 0 & released[1, ] > 0)
  caught[1, release_only] <- released[1, release_only]
  check_elements(is.na(caught), caught, "caught", unknown, layout$where)
  refuse_excess(released, caught, layout$where, "%s released, but %s caught")
  list(caught = caught, released = released, release_only = release_only)
}

check_margins <- function(study, where, doubt) {
  counts <- occasion_counts(study)
  check_all(
    refuse_excess(
      counts$marked, study$caught, where, "%s marked fish, but %s caught in all"
    ),
    refuse_excess(
      counts$seen_again, study$released, where,
      "%s recaptures from its release, but %s released",
      "Count a recapture only under the occasion on which it was last caught.",
      doubt
    )
  )
}

# The triangle -----------------------------------------------------------------

check_triangle <- function(recaptured, catches, layout) {
  cells <- as_fish_matrix(recaptured)
  groups <- ncol(layout$rows)
  if (groups > 1) {
    check_length(cells[, 1], "recaptured", length(layout$rows), "caught")
  }
  n <- nrow(layout$rows)
  vapply(seq_len(groups), function(group) {
    rows <- if (groups > 1) layout$rows[, group] else TRUE
    table <- upper_triangle(without_totals(cells[rows, , drop = FALSE], n), n)
    possible <- outer(catches$released[, group], catches$caught[, group]) > 0
    fill_triangle(table, possible, layout, group)
  }, matrix(0, n, n))
}

as_fish_matrix <- function(x, name = "recaptured") {
  if (length(dim(x)) != 2 || length(x) == 0) {
    abort_argument(name, "a matrix or a data frame", x)
  }
  columns <- check_each(seq_len(ncol(x)), function(j) {
    check_fish(column_of(x, j), name, in_column(j))
  })
  do.call(cbind, columns)
}

# A last column or row that repeats the sums of the others is a margin, unless
# the table is a triangle with it.
without_totals <- function(cells, n) {
  trim_margin <- function(x) {
    last <- ncol(x)
    sums <- rowSums(x[, -last, drop = FALSE], na.rm = TRUE)
    edge <- replace(x[, last], is.na(x[, last]), 0)
    margin <- last > 1 && any(sums > 0) && all(sums == edge)
    if (margin) x[, -last, drop = FALSE] else x
  }
  sized <- all(dim(cells) %in% c(n - 1, n))
  if (sized && min(count_strays(as_squares(cells, n))) == 0) {
    return(cells)
  }
  trimmed <- t(trim_margin(t(trim_margin(cells))))
  if (length(trimmed) < length(cells)) {
    inform_saiho("The totals at the edge of `recaptured` are set aside.")
  }
  trimmed
}

# The table as it stands and turned over, each with a row for each last capture.
as_squares <- function(cells, n) {
  lapply(list(cells, t(cells)), function(table) {
    square <- matrix(NA_real_, n, n)
    square[seq_len(nrow(table)), seq(n - ncol(table) + 1, n)] <- table
    square
  })
}

count_strays <- function(squares) {
  vapply(squares, function(x) sum(x[!upper.tri(x)] > 0, na.rm = TRUE), 0)
}

# Returns the full square, with a row for each last capture. The first occasion
# has no recaptures and the last no releases, so either may have been left out.
upper_triangle <- function(cells, n) {
  if (!all(dim(cells) %in% c(n - 1, n))) {
    abort_usage(sprintf(
      "`recaptured` is %d by %d, but %d occasions need %d or %d each way.",
      nrow(cells), ncol(cells), n, n - 1, n
    ))
  }
  squares <- as_squares(cells, n)
  strays <- count_strays(squares)
  blanks <- vapply(squares, function(x) sum(is.na(x[upper.tri(x)])), 0)
  check_one_reading(squares[strays == 0 & blanks == min(blanks)])
  squares[[order(strays, blanks)[1]]]
}

# With zeros for blanks, a table that is not square can fit both ways round.
check_one_reading <- function(squares) {
  filled <- lapply(squares, function(x) x[upper.tri(x)])
  if (length(filled) == 2 && !identical(filled[[1]], filled[[2]])) {
    abort_ambiguous(
      "`recaptured` can be read with the last capture in its rows or columns.",
      "Put NA in the triangle that is not used."
    )
  }
}

fill_triangle <- function(table, possible, layout, group) {
  where <- function(i) {
    words <- sprintf(
      "the count for occasion %d, last caught on %d%s,",
      col(table)[i], row(table)[i], in_group(layout$keys, group)
    )
    place(words, layout$rows[col(table)[i], group])
  }
  check_elements(
    !upper.tri(table) & table > 0, table, "recaptured",
    "must keep to one triangle, with no totals", where
  )
  check_elements(
    upper.tri(table) & is.na(table) & possible, table, "recaptured",
    "must be known (0 if there were none)", where
  )
  replace(table, is.na(table), 0)
}
