# Reading what belongs to a release, and times since it.

decay_columns <- c(
  "from", "to", "time", "count", "effort", "season", "level", "piece", "F", "M",
  "S", "alpha", "unbounded", "survival", "survivors", "catch", "recovered",
  "sighted", "start", "Z"
)

# The arguments that have one value for each release.
release_columns <- c(
  "released", "release_date", "reporting", "tag_survival", "start", "duration"
)

# Evaluates the `quosures`, of which the first gives the number of rows and the
# rest may be one value for all. Adds `group`, `keys` and `where`.
find_decay_columns <- function(quosures, data, by) {
  by <- check_by(by, data, c(fit_columns, decay_columns))
  columns <- find_each(quosures, data)
  first <- names(columns)[1]
  if (first == "time" && length(by) == 0) {
    columns <- allow_no_recoveries(columns)
  }
  lead <- check_vector(plain_labels(columns[[first]]), first)
  check_rows_of_data(length(lead), data, by, first)
  groups <- find_groups(data, by, length(lead))
  for (name in names(Filter(Negate(is.null), columns))) {
    column <- plain_labels(columns[[name]])
    if (name %in% release_columns) {
      column <- match_by_name(column, name, groups$keys, groups$index, data)
    }
    columns[[name]] <- check_length(column, name, length(lead), first, TRUE)
  }
  c(columns, list(
    group = groups$index, keys = groups$keys,
    where = in_row_of(groups)
  ))
}

# No times at all become one row that counts no fish.
allow_no_recoveries <- function(columns) {
  if (is.numeric(columns$time) && length(columns$time) == 0) {
    columns[c("time", "count")] <- list(0, 0)
  }
  columns
}

# The one value that each group has, or NA for an argument that is NULL.
group_values <- function(x, name, rows) {
  if (is.null(x)) {
    return(rep(NA_real_, nrow(rows$keys)))
  }
  values <- numeric(nrow(rows$keys))
  values[rev(rows$group)] <- rev(x)
  check_elements(
    x != values[rows$group], rows[[name]], name,
    "must be the same throughout a group", rows$where,
    "Name in `by` all that tells releases apart."
  )
  values
}

released_by_group <- function(rows) {
  released <- rows[["released"]]
  if (!is.null(released)) {
    released <- known_amounts(released, "released", rows$where)
    check_elements(
      released == 0, released, "released", "must be above zero", rows$where
    )
  }
  group_values(released, "released", rows)
}

has_counts <- function(count, rows) {
  tabulate(rows$group[which(!is_whole(count))], nrow(rows$keys)) == 0
}

check_per <- function(per) {
  if (!is_number(per) || per < 1e-9 || per > 1e9) {
    abort_argument("per", "a number above 0, such as 365", per)
  }
  as.double(per)
}

# Times ------------------------------------------------------------------------

# Days since 1970, or NULL if `x` does not hold dates.
as_days <- function(x) {
  if (inherits(x, c("Date", "POSIXct"))) {
    return(days_of_time(x))
  }
  days <- if (is.character(x) || is.factor(x)) iso_date(paste(x))
  if (!all(is.na(days))) days
}

check_release_date <- function(rows) {
  date <- rows[["release_date"]]
  days <- as_days(date)
  if (!is.null(date) && (is.null(days) || anyNA(days))) {
    wanted <- "a date, such as \"2020-06-01\""
    abort_argument("release_date", wanted, unique(date))
  }
  group_values(days, "release_date", rows)
}

# `release` is the day of each element's release, or NA.
time_since <- function(x, name, release, where, open_ended = FALSE) {
  days <- as_days(x) %||% days_of_serials(x, name, release, where)
  if (!is.null(days)) {
    if (anyNA(release)) {
      abort_usage(
        sprintf("`%s` holds dates, so `release_date` is needed.", name)
      )
    }
    check_elements(is.na(days), x, name, "must be dates", where)
    check_elements(
      days < release, x, name, "must not be before the release", where
    )
    x <- days - release
  } else if (inherits(x, "difftime")) {
    x <- as.double(x, units = "days")
  }
  if (!open_ended || !is.numeric(x)) {
    return(known_amounts(x, name, where))
  }
  infinite <- which(x == Inf)
  replace(known_amounts(replace(x, infinite, 0), name, where), infinite, Inf)
}

# Excel's number for the first of January 1970.
excel_epoch <- 25569

# No fish is at large for this many days, but the numbers that Excel and R keep
# for dates are above it.
least_serial <- 10000

# Days since 1970, if `x` holds Excel's serial numbers and not times at large.
days_of_serials <- function(x, name, release, where) {
  if (!is.numeric(x) || !any(is.finite(x) & x > least_serial)) {
    return(NULL)
  }
  finite <- is.finite(x)
  if (anyNA(release)) {
    mention_serials(x[finite], name)
    return(NULL)
  }
  days <- x - excel_epoch
  serial <- finite & days >= release & days < release + least_serial
  if (all(serial[finite])) {
    inform_saiho(sprintf(
      "`%s` is read as Excel's serial dates: %s is %s.", name,
      paste(x[finite][1]), format(.Date(days[finite][1]))
    ))
    return(days)
  }
  # A very long `duration` may stand for a watch without an end.
  dated <- if (name != "duration" && all(x[finite] > least_serial)) {
    finite & !serial
  } else {
    serial
  }
  value <- function(i) paste(x[i])
  refuse_rows(
    dated, where, function(i, place) {
      sprintf(
        "`%s` is %s in %s, which looks like a date.", name, value(i), place
      )
    },
    value,
    "Give dates from the release on, with `as.Date()`, or days since it.",
    abort = abort_ambiguous
  )
}

mention_serials <- function(x, name) {
  if (all(x >= excel_epoch & x < 3 * excel_epoch) && max(x) < 1.25 * min(x)) {
    inform_saiho(
      sprintf("`%s` is taken as time at large, but looks like dates.", name),
      "If these are Excel's serial numbers, give `release_date`."
    )
  }
}

# The `group` and `time` of each prediction. Times without `by` columns go to
# every group.
prediction_times <- function(fit, newdata) {
  if (is.data.frame(newdata)) {
    check_has_columns(newdata, "time", "newdata")
  }
  time <- plain_labels(
    if (is.data.frame(newdata)) newdata[["time"]] else newdata
  )
  check_vector(time, "newdata")
  if (is.data.frame(newdata) && any(names(fit$groups) %in% names(newdata))) {
    check_has_columns(newdata, names(fit$groups), "newdata")
    group <- match_groups(fit, newdata)
  } else {
    group <- rep(seq_len(group_count(fit)), each = length(time))
    time <- time[rep(seq_along(time), group_count(fit))]
  }
  release <- fit$cohorts$release_date[group]
  list(group = group, time = time_since(time, "time", release, in_row, TRUE))
}
