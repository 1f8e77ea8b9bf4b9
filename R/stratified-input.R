# From a user's counts to the tables of a stratified Petersen fit:
#
# strata    A row for each stratum of each group, in order of time. It has its
#           `time` (in days since 1970, for dates), its `duration`, the user's
#           `row`, and the marks `recaptured` and the fish `unmarked` in its
#           catch. The trap was `running` for a share of it, and `fished` is the
#           same, but 0 if the catch is not known.
# releases  A row for each of the user's: its `stratum`, the fish `marked` and
#           those of them `recaptured`, which is NA if that is not known.
# cells     The `count` of each `release` that came back in each `stratum`,
#           where there were any.

stratified_columns <- c(
  "time", "marked", "caught", "recaptured", "fished", "share", "interpolated",
  "uncalibrated"
)

# `columns` are quosures. Also returns the `keys` of the groups, the `group` of
# each of the user's rows, and whether the times are `dated`.
stratified_input <- function(columns, data, by) {
  by <- check_by(by, data, c(fit_columns, stratified_columns))
  found <- find_each(columns[names(columns) != "recaptured"], data)
  count <- length(check_vector(found$caught, "caught"))
  check_rows_of_data(count, data, by, "caught")
  groups <- find_groups(data, by, count)
  rows <- trap_rows(found, groups, data)
  recaptured <- find_columns(columns$recaptured, data, "recaptured")
  marks <- if (length(dim(recaptured)) == 2 && !is_column(recaptured, count)) {
    marks_in_matrix(found$marked, recaptured, rows, groups)
  } else {
    marks_in_vector(found$marked, recaptured, groups)
  }
  strata <- fill_strata(with_recaptures(rows, marks$cells, in_row_of(groups)))
  stratum_of <- function(row) match(row, strata$row)
  releases <- check_releases(marks)
  list(
    strata = strata, keys = groups$keys, group = groups$index,
    releases = new_table(list(
      group = groups$index[marks$home], stratum = stratum_of(marks$home),
      marked = releases$marked, recaptured = releases$recaptured
    )),
    cells = new_table(list(
      release = marks$cells$release, stratum = stratum_of(marks$cells$row),
      count = marks$cells$count
    )),
    dated = !is.null(as_days(plain_labels(found$time)))
  )
}

# A table of one column, for several strata, can only be meant as a vector.
is_column <- function(x, strata) {
  ncol(x) == 1 && strata > 1
}

# The `group`, `time`, `caught` and `running` of each of the user's rows.
trap_rows <- function(found, groups, data) {
  where <- in_row_of(groups)
  count <- length(groups$index)
  fished <- check_length(found$fished, "fished", count, "caught", TRUE)
  rows <- check_all(
    check_fish(found$caught, "caught", where), check_fished(fished, where)
  )
  names(rows) <- c("caught", "running")
  check_running(rows$caught, rows$running, where)
  rows$group <- groups$index
  rows$time <- stratum_times(found$time, groups, data)
  rows$row <- seq_len(count)
  new_table(rows)
}

# Less than this is a slip, and would overflow the model's arithmetic.
least_fished <- 1e-3

check_fished <- function(fished, where) {
  check_vector(fished, "fished")
  fished <- check_amounts(
    if (is.logical(fished)) as.double(fished) else fished, "fished", where
  )
  check_elements(
    fished > 1 | (fished > 0 & fished < least_fished), fished, "fished",
    "must be 0, or a share from 0.001 to 1", where,
    "For 5 days out of 7, give 5 / 7."
  )
  fished
}

check_running <- function(caught, fished, where) {
  check_all(
    check_elements(
      fished == 0 & caught > 0, fished, "fished",
      "must be above zero wherever fish were caught", where
    ),
    check_elements(
      is.na(fished) & !is.na(caught), fished, "fished",
      "must be known wherever `caught` is", where
    )
  )
}

# The marks ------------------------------------------------------------------

# Both forms give the fish `marked` in each release, the `home` row that it was
# made in, whether its recaptures are `unknown`, and `where` it is. Their
# `cells` have the `release`, the `row` of recapture and the `count`.

marks_in_vector <- function(marked, recaptured, groups) {
  where <- in_row_of(groups)
  home <- seq_along(groups$index)
  fish <- function(x, name) {
    x <- check_length(check_vector(x, name), name, length(home), "caught")
    check_fish(x, name, where)
  }
  counts <- check_all(
    fish(marked, "marked"), fish(drop(as.matrix(recaptured)), "recaptured")
  )
  back <- which(counts[[2]] > 0)
  list(
    marked = counts[[1]], home = home, unknown = is.na(counts[[2]]),
    where = where,
    cells = list(release = back, row = back, count = counts[[2]][back])
  )
}

marks_in_matrix <- function(marked, recaptured, rows, groups) {
  counts <- as_fish_matrix(recaptured)
  check_length(check_vector(marked, "marked"), "marked", nrow(counts), "recaptured")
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
  if (max(place) > ncol(recaptured)) {
    abort_usage(
      sprintf(
        "`recaptured` has %s, but `caught` has %s.",
        count_of(ncol(recaptured), "column"),
        count_of(max(place), "stratum", "strata")
      ),
      "Each column is a stratum of recapture, and not a delay since release."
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
  list(marked = marked, recaptured = replace(back, marks$unknown & marked > 0, NA))
}

# A recapture shows that the trap ran, even if its catch was not recorded.
with_recaptures <- function(rows, cells, where) {
  rows$recaptured <- sum_by(cells$count, cells$row, nrow(rows))
  check_all(
    refuse_excess(
      rows$recaptured, rows$caught, where, "%s recaptured, but %s caught",
      "`caught` counts all fish. Add the recaptures to a catch of unmarked fish."
    ),
    check_elements(
      rows$running == 0 & rows$recaptured > 0 & is.na(rows$caught), rows$running,
      "fished", "must be above zero wherever marks were recaptured", where
    )
  )
  counted <- !is.na(rows$caught)
  rows$running <- replace(rows$running, is.na(rows$running), 1) *
    (counted | rows$recaptured > 0)
  rows$fished <- rows$running * counted
  rows$unmarked <- replace(rows$caught - rows$recaptured, !counted, 0)
  rows
}

# The terms of `capture` -------------------------------------------------------

# A row for each stratum. A variable may be unknown where the trap did not run,
# as it must be in a stratum that has no row.
trap_variables <- function(formula, data, input) {
  check_formula(formula, "capture")
  if (attr(using_formula("capture", stats::terms(formula)), "intercept") == 0) {
    abort_usage("`capture` needs an intercept.")
  }
  strata <- input$strata
  count <- length(input$group)
  running <- seq_len(count) %in% strata$row[strata$running > 0]
  where <- function(i) in_groups(in_row(i), input$keys, input$group[i])
  columns <- check_each(stats::setNames(nm = all.vars(formula)), function(name) {
    column <- formula_column(name, formula, "capture", data, count)
    check_elements(
      is.na(column) & running, column, name,
      "must be known for `capture` wherever the trap ran", where,
      "Give your best figure, such as the mean of its neighbours."
    )
    if (length(column) == count) column[strata$row]
  })
  new_table(columns[lengths(columns) > 0], nrow(strata))
}
