# From a user's intervals to the `series` that C fits, which runs from the
# release without a gap. Its columns:
#
# group, from, to, effort, season
# seen   The recoveries, or NA if they were not observed.
# count  The same, but NA before `start` too.
# row    The user's row, or NA for a gap or an infinite tail.
# edge   Where a picture ends the interval: `to`, unless that is infinite.

cohorts_input <- function(rows) {
  share <- function(name) {
    x <- known_amounts(rows[[name]], name, rows$where)
    group_values(check_share(x, name, rows$where), name, rows)
  }
  date <- check_release_date(rows)
  start <- time_since(rows$start, "start", date[rows$group], rows$where)
  cohorts <- new_table(list(
    group = seq_along(date), released = released_by_group(rows),
    release_date = date, counts = has_counts(rows$count, rows),
    reporting = share("reporting"), tag_survival = share("tag_survival"),
    start = group_values(start, "start", rows), time_sum = NA_real_ * date
  ))
  count <- replace(rows$count, is.na(rows$count), 0)
  in_release <- function(group) {
    words <- paste0("the release", in_group(rows$keys, group))
    place(words, which(rows$group %in% group))
  }
  refuse_excess(
    sum_by(count, rows$group, nrow(cohorts)), cohorts$released, in_release,
    "%s recoveries, but %s released"
  )
  cohorts
}

lay_out_intervals <- function(rows, cohorts, open_ended) {
  series <- sorted_intervals(rows, cohorts$release_date[rows$group])
  series$effort <- known_amounts(rows$effort, "effort", rows$where)[series$row]
  series$season <- known_amounts(rows$season, "season", rows$where)[series$row]
  series$seen <- rows$count[series$row]
  where <- function(i) rows$where(series$row[i])
  check_elements(
    series$effort == 0 & series$seen > 0, series$seen, "count",
    "must be 0 in a closed season, where `effort` is 0", where
  )
  check_elements(
    sum_by(series$season, series$group, nrow(cohorts))[series$group] == 0,
    series$season, "season", "must be above 0 in some interval", where
  )
  gaps <- gap_intervals(
    series, where, cohorts$release_date[series$group], !is.null(rows$to)
  )
  tail <- if (open_ended) tail_intervals(series)
  series <- bind_rows(list(series, gaps, tail))
  series <- take_rows(series, order(series$group, series$from))
  early <- series$from < cohorts$start[series$group] * (1 - 1e-12)
  series$count <- replace(series$seen, early, NA)
  last_width <- previous(series$to - series$from, series$group, 1)
  series$edge <- ifelse(
    is.finite(series$to), series$to, series$from + last_width
  )
  series
}

sorted_intervals <- function(rows, release) {
  read <- function(name) {
    if (!is.null(rows[[name]])) {
      time_since(rows[[name]], name, release, rows$where, name == "to")
    }
  }
  from <- read("from")
  to <- read("to")
  row <- order(rows$group, from %||% to %||% seq_along(rows$group))
  group <- rows$group[row]
  from <- from[row]
  to <- to[row]
  if (is.null(from) != is.null(to)) {
    to <- to %||% ends_of_intervals(from, group, rows)
    mention_skipped_steps(from %||% previous(to, group, 0), to, rows)
  }
  to <- to %||% (sequence(tabulate(group)) + 0)
  from <- from %||% previous(to, group, 0)
  check_intervals(
    from, to, group, function(i) rows$where(row[i]), release[row]
  )
  new_table(list(group = group, from = from, to = to, row = row))
}

# Each runs on to the next, and the last is as long as the one before. But an
# age with no row must not make the class before it two years wide.
ends_of_intervals <- function(from, group, rows) {
  last_width <- from - previous(from, group, NA)
  steps <- last_width[!is.na(last_width)]
  ages <- is.null(rows$released) && is.null(rows$release_date) &&
    skips_steps(steps, if (min(from) > 0) 0 else 1 / 2)
  if (ages) {
    skipped <- which(last_width > 1.5)
    inform_saiho(
      sprintf(
        "`from` looks like ages, with no row just before %s.",
        list_of(format_number(unique(from[skipped])))
      ),
      paste(
        "Such ages are taken as not observed. Add a row with a count of 0 if",
        "none were caught, or give `to` if the classes are wider."
      )
    )
    return(from + 1)
  }
  last_width[is.na(last_width)] <- 1
  ifelse(ends_run(group), from + last_width, c(from[-1], NA))
}

# Whether the steps are whole, and over that `share` of them are 1, but not all.
skips_steps <- function(steps, share) {
  steps <- steps[is.finite(steps)]
  any(steps > 1.5) && all(steps > 0, is_whole(steps)) &&
    mean(round(steps) == 1) > share
}

mention_skipped_steps <- function(from, to, rows) {
  share <- if (is.null(rows$released)) 0 else 1 / 2
  if (skips_steps(to - from, share) && all(rows$effort != 0)) {
    wide <- which(to - from > 1.5 & to < Inf)
    inform_saiho(
      sprintf(
        "Some intervals are 1 long, but others are taken as longer: %s.",
        list_of(unique(format_interval(from[wide], to[wide])))
      ),
      "If rows are missing there, add them, or give both `from` and `to`."
    )
  }
}

# Times that were themselves calculated may miss each other by rounding.
is_later <- function(a, b) {
  a > b * (1 + 1e-12)
}

check_intervals <- function(from, to, group, where, release) {
  span <- function(i) describe_span(from[i], to[i], release[i])
  refuse_rows(!is_later(to, from), where, function(i, place) {
    sprintf(
      "An interval must end after it begins, but %s runs from %s.",
      place, span(i)
    )
  }, span)
  refuse_rows(
    is_later(previous(to, group, 0), from), where, function(i, place) {
      sprintf(
        "Intervals must not overlap, but %s runs from %s and %s from %s.",
        where(i - 1), span(i - 1), place, span(i)
      )
    },
    span, "If they belong to different releases, tell those apart with `by`."
  )
}

# As dates, if the `release` has one.
describe_span <- function(from, to, release) {
  if (is.na(release + from + to) || is.infinite(to)) {
    return(format_interval(from, to))
  }
  paste(format(.Date(release + from)), "to", format(.Date(release + to)))
}

no_gap_hint <- paste(
  "If no gap is meant, let each `to` be the next `from`: a date in `to` is the",
  "first day after its interval."
)

gap_intervals <- function(series, where, release, explain) {
  before <- previous(series$to, series$group, 0)
  gap <- is_later(series$from, before)
  changes <- function(x) !starts_run(series$group) & starts_run(x)
  varied <- series$group[changes(series$effort) | changes(series$season)]
  span <- function(i) describe_span(before[i], series$from[i], release[i])
  describe <- function(i, place) {
    sprintf("No interval covers %s, before %s.", span(i), place)
  }
  refuse_rows(
    gap & series$group %in% varied, where, describe, span,
    "Add a row with its `effort` and `season`, and a count of NA.", no_gap_hint
  )
  inner <- match(TRUE, gap & before > 0)
  if (!is.na(inner) && explain) {
    inform_saiho(
      paste(
        describe(inner, where(inner)),
        "A gap is taken as fished, but not observed."
      ),
      no_gap_hint
    )
  }
  after <- which(gap)
  added_intervals(series, after, before[after], series$from[after], NA_real_)
}

tail_intervals <- function(series) {
  last <- which(ends_run(series$group) & is.finite(series$to))
  added_intervals(series, last, series$to[last], Inf, 0)
}

# Copies of the rows `like`, with other times and counts.
added_intervals <- function(series, like, from, to, seen) {
  added <- take_rows(series, like)
  changed <- list(from = from, to = to, seen = seen, row = NA_integer_)
  added[names(changed)] <- lapply(changed, rep_len, length(like))
  added
}

check_method_suits <- function(method, series, keys) {
  able <- mortality_methods[[method]]
  refuse <- function(broken, need) {
    if (!able$varying_rates && any(broken)) {
      abort_unsupported(
        sprintf(
          "Method %s needs %s%s.", quoted(method), need,
          in_group(keys, series$group[which(broken)[1]])
        ),
        "`method = \"ml\"` has no such need."
      )
    }
  }
  refuse(series$effort != 1 | series$season != 1, "an effort and season of 1")
  used <- filter_rows(series, !is.na(series$count + series$row))
  refuse(is.infinite(series$to) & !is.na(series$row), "every `to` to be finite")
  if (able$catch_curve) {
    width <- used$to - used$from
    first <- match(used$group, used$group)
    steps <- (used$from - used$from[first]) / width - (seq_along(first) - first)
    uneven <- abs(steps) + abs(width / width[first] - 1) > 1e-9
    refuse(
      series$group %in% used$group[uneven],
      "equal, adjacent intervals, all observed"
    )
  }
}
