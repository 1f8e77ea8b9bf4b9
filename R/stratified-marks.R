# Reading a trap's marks, whose recaptures are a vector or a matrix.

# Both forms give the fish `marked` in each release, the `home` row that it was
# made in, whether its recaptures are `unknown`, and `where` it is. Their
# `cells` have the `release`, the `row` of recapture and the `count`.
trap_marks <- function(marked, recaptured, rows, groups) {
  # A table of one column, for several strata, can only be meant as a vector.
  is_column <- NCOL(recaptured) == 1 && nrow(rows) > 1
  if (length(dim(recaptured)) == 2 && !is_column) {
    marks_in_matrix(marked, recaptured, rows, groups)
  } else {
    marks_in_vector(marked, recaptured, groups)
  }
}

marks_in_vector <- function(marked, recaptured, groups) {
  where <- in_row_of(groups)
  home <- seq_along(groups$index)
  fish <- function(x, name) {
    x <- check_length(check_vector(x, name), name, length(home), "caught")
    check_fish(x, name, where)
  }
  if (length(dim(recaptured)) == 2) {
    recaptured <- column_of(recaptured, 1)
  }
  counts <- check_all(fish(marked, "marked"), fish(recaptured, "recaptured"))
  back <- which(counts[[2]] > 0)
  list(
    marked = counts[[1]], home = home, unknown = is.na(counts[[2]]),
    where = where,
    cells = list(release = back, row = back, count = counts[[2]][back])
  )
}

marks_in_matrix <- function(marked, recaptured, rows, groups) {
  counts <- as_fish_matrix(recaptured)
  check_length(
    check_vector(marked, "marked"), "marked", nrow(counts), "recaptured"
  )
  home <- home_rows(nrow(counts), groups)
  where <- function(i) in_groups(in_row(i), groups$keys, rows$group[home[i]])
  at <- which(counts > 0, arr.ind = TRUE)
  row <- match(
    paste(rows$group[home[at[, 1]]], at[, 2]),
    paste(rows$group, column_of_rows(recaptured, rows))
  )
  check_elements(
    is.na(row), counts[at], "recaptured",
    "must be blank or 0 in a column that is no stratum of `caught`",
    function(i) in_column(at[i, 2])(at[i, 1]),
    "To leave a stratum out, drop its column as well as its row."
  )
  list(
    marked = check_fish(marked, "marked", where), home = home,
    unknown = rowSums(!is.na(counts)) == 0, where = where,
    cells = list(release = unname(at[, 1]), row = row, count = counts[at])
  )
}

# The first release goes with the first stratum, and so on. If there are more
# releases than strata, they are spread evenly. Only the delays depend on this,
# and they may be negative.
home_rows <- function(releases, groups) {
  strata <- length(groups$index)
  if (releases != strata && length(groups$keys) > 0) {
    abort_usage("With `by`, `recaptured` needs a row for each row of `data`.")
  }
  as.integer(ceiling(seq_len(releases) * min(1, strata / releases)))
}

# The column of the matrix that stands for each of the user's rows.
column_of_rows <- function(recaptured, rows) {
  names <- as.character(colnames(recaptured))
  named <- match(rows$time, as_days(names) %||% text_to_number(names))
  if (!anyNA(named)) {
    return(named)
  }
  place <- number_passes(rows$group, NULL)$pass
  if (max(place) != ncol(recaptured)) {
    abort_usage(
      sprintf(
        "`recaptured` has %s, but `caught` has %s.",
        count_of(ncol(recaptured), "column"),
        count_of(max(place), "stratum", "strata")
      ),
      "Each column is a stratum of recapture, and not a delay since release.",
      "Give one for each stratum, or name each column by its time."
    )
  }
  if (is.unsorted(order(order(rows$group, rows$time))[order(rows$group)])) {
    abort_ambiguous(
      "The rows are not in order of `time`, so the columns may not be either.",
      "Sort both, or name each column of `recaptured` by its time."
    )
  }
  place
}

check_releases <- function(marks) {
  cells <- marks$cells
  marked <- replace(marks$marked, is.na(marks$marked), 0)
  back <- sum_by(cells$count, cells$release, length(marked))
  refuse_excess(
    back, marked, marks$where, "%s recaptured, but %s marked",
    "If marks come back in later strata, give `recaptured` as a matrix."
  )
  list(
    marked = marked, recaptured = replace(back, marks$unknown & marked > 0, NA)
  )
}
