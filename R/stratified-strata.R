# The strata of a run in time: when each begins, and how long it lasts.

# A year of days, with room to spare. The time of a fit grows in proportion.
most_strata <- 1000

# The time at which each of the user's rows begins.
stratum_times <- function(time, groups, data) {
  if (is.null(time)) {
    mention_unused_dates(data, "Give that column as `time`.")
    return(as.double(number_passes(groups$index, NULL)$time))
  }
  given <- check_length(
    plain_labels(time), "time", length(groups$index), "caught"
  )
  where <- in_row_of(groups)
  time <- check_time(given, "time", where)
  lapply(split(time, groups$index), check_steady_count, "time")
  check_elements(
    duplicated(cbind(groups$index, time)), given, "time",
    "must differ between the strata of a run", where,
    "Name the year or the trap in `by`. To add up a log, use `tally_trap()`."
  )
  time
}

# `rows` are the user's. Sorts them, and adds a stratum that was not fished
# wherever an even series of times skips one.
fill_strata <- function(rows) {
  strata <- bind_rows(lapply(split(rows, rows$group), function(own) {
    grid <- time_grid(sort(own$time))
    own <- take_rows(own, match(grid$time, own$time))
    own$group <- rep(own$group[1], nrow(own))
    replace(own, c("time", "duration"), grid)
  }))
  added <- is.na(strata$row)
  strata[added, c("running", "fished", "recaptured", "unmarked")] <- 0
  strata
}

# The strata last for the commonest gap between times, if every gap is a whole
# number of those. Otherwise each lasts until the next begins.
time_grid <- function(time) {
  gaps <- signif(diff(time), 9)
  distinct <- sort(unique(gaps))
  step <- c(distinct, 1)[which.max(tabulate(match(gaps, distinct)))]
  steps <- (time - time[1]) / step
  even <- all(abs(steps - round(steps)) < 1e-6)
  count <- if (even) round(max(steps)) + 1 else length(time)
  check_strata_count(count)
  if (!even) {
    return(list(time = time, duration = c(gaps, stats::median(gaps))))
  }
  all <- time[1] + step * (seq_len(count) - 1)
  list(time = replace(all, round(steps) + 1, time), duration = rep(step, count))
}

check_strata_count <- function(count) {
  if (count > most_strata) {
    abort_limit(
      sprintf(
        "A run can have up to %s strata, but this `time` gives it %s.",
        format_number(most_strata), format_number(count)
      ),
      "Name the year in `by`, or add days up into weeks with `tally_trap()`."
    )
  }
}
