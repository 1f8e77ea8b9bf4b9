# Reading the returns of yearly releases. The result has `released` for each of
# the first years, `recovered` as a matrix of those by all years, with zeros
# before each release, and the label of each year as its `occasion`. It says
# whether they came `from_rows`, and if so whether the last is a `part_year`.

# Each year has two parameters, and the time grows as the cube of their number.
most_return_years <- 200

tag_returns_input <- function(columns, data, last_year) {
  release <- find_column(columns$release_date, data, "release_date")
  released <- find_column(columns$released, data, "released")
  fish <- known_fish(check_vector(released, "released"), "released")
  count <- find_column(columns$count, data, "count")
  x <- if (is.null(release)) {
    if (!identical(count, 1)) {
      abort_usage("`count` is for returns given as rows, with `release_date`.")
    }
    table <- find_columns(columns$recovered, data, "recovered")
    if (!is.null(last_year)) {
      warn_saiho("`last_year` is unused for a table. Leave out its columns.")
    }
    years <- if (length(data[["year"]]) == length(fish)) data[["year"]]
    check_return_table(table, fish, names(released) %||% years)
  } else {
    back <- find_column(columns$recovered, data, "recovered")
    releases <- list(year = release_years(names(released)), fish = fish)
    tally_returns(date_returns(back, release, count), releases, last_year)
  }
  x$from_rows <- !is.null(release)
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

check_return_table <- function(table, released, names) {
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
  years <- column_years(colnames(table), ncol(cells))
  own <- years_of_release(rownames(table), names, colnames(table), nrow(cells))
  early <- col(cells) < own[row(cells)]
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
  recovered <- matrix(0, max(own), ncol(cells))
  recovered[own, ] <- replace(cells, is.na(cells), 0)
  list(
    released = replace(numeric(max(own)), own, released), recovered = recovered,
    occasion = years
  )
}

# NULL unless each label holds a year of its own, as "X2001" and "2001/02" do.
calendar_years <- function(labels) {
  years <- as.double(parts_of(
    narrow(as_utf8(as.character(labels))),
    "\\D*((?:18|19|20)\\d\\d)(?:\\D\\d\\d|\\D\\d{4})?\\D*"
  ))
  if (length(years) > 0 && !anyNA(years) && !anyDuplicated(years)) years
}

column_years <- function(labels, columns) {
  numbers <- text_to_number(labels)
  if (length(numbers) > 0 && isTRUE(all(diff(numbers) == 1))) {
    return(numbers)
  }
  years <- calendar_years(labels)
  steps <- diff(years %||% time_of_text(labels))
  if (all(steps == 1)) {
    return(seq_len(columns))
  }
  said <- sprintf("The columns of `recovered` are %s.", list_of(quoted(labels)))
  if (is.null(years)) {
    inform_saiho(said, "They are taken as years that follow each other.")
    return(seq_len(columns))
  }
  if (any(steps < 1)) {
    abort_ambiguous(said, "Give each year one column, in order.")
  }
  inform_saiho(
    said, "S is per year, and no tag could come back in a year with no column.",
    "If one could but none did, give that year a column of zeros."
  )
  years
}

# The column of each release's own year. `rows` and `columns` are the table's
# names, and `names` those of `released`.
years_of_release <- function(rows, names, columns, releases) {
  years <- calendar_years(names) %||% calendar_years(rows)
  if (!identical(years, calendar_years(rows) %||% years)) {
    abort_ambiguous("`released` and the rows of `recovered` name other years.")
  }
  columns <- calendar_years(columns)
  if (is.null(years) || is.null(columns)) {
    return(seq_len(releases))
  }
  # A release may be labelled with the year before that of its first returns.
  own <- match(years + max(0, columns[1] - min(years)), columns)
  check_elements(
    is.na(own), years, "released",
    "must be for a year among the columns of `recovered`", in_row
  )
  own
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

release_years <- function(names) {
  years <- text_to_number(names)
  named <- length(years) > 0 && isTRUE(all(is_whole(years)))
  if (!named || anyDuplicated(years)) {
    abort_usage(
      "With `release_date`, `released` must be named by year.",
      "Write it as `c(\"2020\" = 500, \"2021\" = 800)`."
    )
  }
  years
}

# For each row: its `count`, its `release` as given and the year `from` which
# that is, the `year` at large that it came back in, and its `day` as a number
# that sorts within that year.
date_returns <- function(back, release, count) {
  release <- check_length(release, "release_date", length(back), "recovered")
  count <- check_length(count, "count", length(back), "recovered", TRUE)
  to <- split_years(back, "recovered")
  from <- split_years(release, "release_date")
  year <- to$year - (to$day < from$day & !identical(to$day, 0))
  check_elements(
    year < from$year, back, "recovered", "cannot be before its release", in_row
  )
  new_table(list(
    count = known_fish(count, "count"), release = release, from = from$year,
    year = year, day = 1e4 * (to$year - year) + to$day
  ))
}

# `releases` has the `fish` of each `year`.
tally_returns <- function(returns, releases, last_year) {
  check_elements(
    !returns$from %in% releases$year, returns$release, "release_date",
    "must be in `released`", in_row
  )
  last <- last_year %||% max(returns$year, releases$year)
  last <- check_count(last, "last_year")
  first <- min(releases$year)
  check_return_years(max(0, last - first + 1))
  mention_later_years(returns, releases, last)
  returns <- filter_rows(returns, returns$year <= last)
  releases <- filter_rows(releases, releases$year <= last)
  occasion <- as.double(seq(first, last))
  rows <- max(releases$year) - first + 1
  cell <- returns$from - first + 1 + (returns$year - first) * rows
  list(
    released = replace(numeric(rows), releases$year - first + 1, releases$fish),
    recovered = matrix(
      sum_by(returns$count, cell, rows * length(occasion)), rows
    ),
    occasion = occasion, part_year = stops_early(returns, last)
  )
}

mention_later_years <- function(returns, releases, last) {
  tags <- sum(returns$count[returns$year > last])
  fish <- sum(releases$fish[releases$year > last])
  if (tags + fish > 0) {
    inform_saiho(sprintf(
      "Left out, as later than `last_year`: %s and %s fish released.",
      count_of(tags, "return"), format_number(fish)
    ))
  }
}

# Whether the last year has no return as late in its year as a twentieth of the
# earlier ones, and chance would give that less than once in a hundred.
stops_early <- function(returns, last) {
  own <- returns$year == last & returns$count > 0
  earlier <- sum(returns$count[!own])
  late <- sum(returns$count[returns$day > max(returns$day[own], -1)])
  chance <- stats::dhyper(0, sum(returns$count[own]), earlier, late)
  late > earlier / 20 && chance < 0.01
}
