# Reading the returns of yearly releases. The result has `released` for each of
# the first years, `recovered` as a matrix of those by all years, with zeros
# before each release, and the label of each year as its `occasion`.

most_return_years <- 200

read_tag_returns <- function(columns, data, last_year) {
  release <- find_column(columns$release_date, data, "release_date")
  released <- find_column(columns$released, data, "released")
  counts <- known_fish(check_vector(released, "released"), "released")
  x <- if (is.null(release)) {
    table <- find_columns(columns$recovered, data, "recovered")
    read_return_table(table, counts)
  } else {
    back <- find_column(columns$recovered, data, "recovered")
    tally_returns(back, release, counts, names(released), last_year)
  }
  refuse_excess(
    rowSums(x$recovered), x$released, in_row, "%s returned, but %s released"
  )
  if (sum(x$released) == 0) {
    abort_data("`released` has no fish.")
  }
  x
}

check_return_years <- function(years) {
  if (years < 2 || years > most_return_years) {
    abort_limit(sprintf(
      "`recovered` needs from 2 to %d years, but has %s.", most_return_years,
      format_number(years)
    ))
  }
}

check_only_years <- function(names) {
  names <- as.character(names)
  stray <- is_total_label(names) |
    grepl("^(year|cohort|releas[[:alpha:]_. ]*)$", names, ignore.case = TRUE)
  if (any(stray)) {
    abort_usage(
      sprintf("`recovered` has a column %s.", quoted(names[stray][1])),
      "Give it only the years of return."
    )
  }
}

read_return_table <- function(table, released) {
  if (is_plain_vector(table) && length(released) == 1) {
    table <- t(table)
  }
  check_only_years(colnames(table))
  cells <- as_fish_matrix(table, "recovered")
  check_length(released, "released", nrow(cells), "recovered")
  check_return_years(ncol(cells))
  if (nrow(cells) > ncol(cells)) {
    abort_usage(
      "`recovered` has more releases than years.",
      "Give it a row for each release, and a column for each year."
    )
  }
  where <- function(i) in_column(col(cells)[i])(row(cells)[i])
  early <- col(cells) < row(cells)
  check_all(
    check_elements(
      early & cells > 0, cells, "recovered",
      "cannot have a return before its release", where,
      "Each column is a year of the calendar, and not of time at large."
    ),
    check_elements(
      !early & is.na(cells) & released > 0, cells, "recovered",
      "must be known from the year of release on (0 if none)", where
    )
  )
  labels <- text_to_number(colnames(table))
  list(
    released = released, recovered = unname(replace(cells, is.na(cells), 0)),
    occasion = if (isTRUE(all(diff(labels) == 1)) && length(labels) > 0) {
      labels
    } else {
      seq_len(ncol(cells))
    }
  )
}

# The `year` of each date, and its `day` within that as a number that sorts.
split_years <- function(x, name) {
  days <- as_days(plain_labels(check_vector(x, name)))
  if (is.null(days)) {
    return(list(year = known_fish(x, name), day = 0))
  }
  check_elements(is.na(days), x, name, "must be dates", in_row)
  date <- as.POSIXlt(.Date(floor(days)))
  list(year = date$year + 1900, day = 100 * date$mon + date$mday)
}

tally_returns <- function(back, release, counts, names, last_year) {
  years <- text_to_number(names)
  named <- length(years) > 0 && isTRUE(all(is_whole(years)))
  if (!named || anyDuplicated(years)) {
    abort_usage(
      "With `release_date`, `released` must be named by year.",
      "Write it as `c(\"2020\" = 500, \"2021\" = 800)`."
    )
  }
  to <- split_years(back, "recovered")
  from <- split_years(
    check_length(release, "release_date", length(back), "recovered"),
    "release_date"
  )
  year <- to$year - (to$day < from$day & !identical(to$day, 0))
  last <- check_count(last_year %||% max(year, years), "last_year")
  refuse <- function(broken, x, name, rule) {
    check_elements(broken, x, name, rule, in_row)
  }
  check_all(
    refuse(year < from$year, back, "recovered", "cannot be before its release"),
    refuse(year > last, back, "recovered", "must be within `last_year`"),
    refuse(
      !from$year %in% years, release, "release_date", "must be in `released`"
    ),
    refuse(years > last, years, "released", "must be within `last_year`")
  )
  check_return_years(last - min(years) + 1)
  occasion <- as.double(seq(min(years), last))
  rows <- match(max(years), occasion)
  cell <- match(from$year, occasion) + (match(year, occasion) - 1) * rows
  list(
    released = replace(numeric(rows), match(years, occasion), counts),
    recovered = matrix(tabulate(cell, rows * length(occasion)) + 0, rows),
    occasion = occasion
  )
}
