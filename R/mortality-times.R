# Exact times at large. The likelihood needs only their number and their sum,
# but the fit test and the pictures need them counted into intervals.

# For the fit test. More intervals would spread its power too thinly.
most_bins <- 10

# Returns a `series` as in R/mortality-input.R, and the `cohorts` with their
# `time_sum` and the number of `records` analysed.
bin_times <- function(rows, cohorts) {
  release <- cohorts$release_date[rows$group]
  time <- time_since(rows$time, "time", release, rows$where)
  duration <- time_since(rows$duration, "duration", release, rows$where, TRUE)
  start <- cohorts$start[rows$group]
  check_elements(
    time > duration, rows$time, "time", "must be within `duration`", rows$where
  )
  check_elements(
    duration <= start, rows$duration, "duration", "must go beyond `start`",
    rows$where
  )
  used <- time >= start
  total <- function(x) sum_by(x, rows$group, nrow(cohorts))
  cohorts$time_sum <- total(used * rows$count * time)
  cohorts$records <- tabulate(rows$group[used & rows$count > 0], nrow(cohorts))
  whole <- has_counts(time, rows)
  ends <- group_values(duration, "duration", rows)
  edges <- bin_edges(cohorts, total(used * rows$count), ends, whole)
  # The first bin is for what came before `start`.
  bin <- 1L + used
  for (j in 3:(most_bins + 1)) {
    bin <- bin + (time > edges[j, rows$group] & used)
  }
  cell <- bin + (rows$group - 1L) * (most_bins + 1L)
  seen <- sum_by(rows$count, cell, (most_bins + 1) * nrow(cohorts))
  latest <- time[order(rows$group, time)][cumsum(tabulate(rows$group))]
  list(series = binned_series(edges, seen, latest), cohorts = cohorts)
}

# Where each fish has its own date of release, times become days at large.
with_own_releases <- function(rows) {
  release <- as_days(rows[["release_date"]])
  if (!isTRUE(any(release != release[match(rows$group, rows$group)]))) {
    return(rows)
  }
  if (!is.null(as_days(rows$duration))) {
    abort_unsupported(
      "With a last date in common, the later releases were followed less long.",
      "Give `duration` in days at large, or use `fit_tag_returns()`."
    )
  }
  check_elements(
    is.na(release), rows$release_date, "release_date", "must be dates",
    rows$where
  )
  rows$time <- time_since(rows$time, "time", release, rows$where)
  replace(rows, "release_date", list(NULL))
}

# A column for each group: 0, its start, and the ends of its bins, which repeat
# where it has fewer. Times in whole days are never split from their day.
bin_edges <- function(cohorts, fish, ends, whole) {
  size <- ifelse(cohorts$counts, fish, cohorts$records)
  bins <- pmin(most_bins, pmax(3, size %/% 5))
  start <- cohorts$start
  mean <- cohorts$time_sum / fish - start
  mean[is.na(mean) | mean <= 0] <- 1
  watched <- -expm1(-(ends - start) / mean)
  inner <- vapply(seq_len(most_bins), function(j) {
    edge <- start - mean * log1p(-watched * pmin(1, j / bins))
    edge <- ifelse(whole, floor(edge) + 1 / 2, edge)
    ifelse(j < bins, pmax(start, pmin(ends, edge)), ends)
  }, start)
  rbind(0, start, t(matrix(inner, length(start))), deparse.level = 0)
}

binned_series <- function(edges, seen, latest) {
  from <- edges[-nrow(edges), , drop = FALSE]
  to <- edges[-1, , drop = FALSE]
  # A recovery at the very start can land in a bin of no width.
  seen <- matrix(seen, nrow(from))
  for (j in 2:most_bins) {
    empty <- to[j, ] == from[j, ]
    seen[j + 1, empty] <- seen[j + 1, empty] + seen[j, empty]
  }
  kept <- which(to > from)
  group <- col(from)[kept]
  ones <- rep(1, length(kept))
  edge <- pmax(latest[group], 1.5 * from[kept], (from[kept] == 0) * 1e-9)
  new_table(list(
    group = group, from = from[kept], to = to[kept], row = seq_along(kept),
    effort = ones, season = ones, seen = seen[kept],
    count = replace(seen, row(from) == 1, NA)[kept],
    edge = ifelse(is.finite(to[kept]), to[kept], edge)
  ))
}
