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
  marks <- trap_marks(found$marked, recaptured, rows, groups)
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

check_within_catch <- function(recaptured, caught, where) {
  refuse_excess(
    recaptured, caught, where, "%s recaptured, but %s caught",
    "`caught` counts all fish. Add the recaptures to a catch of unmarked fish."
  )
}

# A recapture shows that the trap ran, even if its catch was not recorded.
with_recaptures <- function(rows, cells, where) {
  rows$recaptured <- sum_by(cells$count, cells$row, nrow(rows))
  check_all(
    check_within_catch(rows$recaptured, rows$caught, where),
    check_elements(
      rows$running == 0 & rows$recaptured > 0 & is.na(rows$caught),
      rows$running,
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
  names <- stats::setNames(nm = all.vars(formula))
  columns <- check_each(names, function(name) {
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
