# Checking a trap's daily log, for tally_trap().

# The user's rows, checked. `fished` is 0 where the catch is not known.
trap_log <- function(found, groups) {
  where <- in_row_of(groups)
  each <- function(name, recycle = FALSE) {
    x <- check_vector(found[[name]], name)
    check_length(x, name, length(groups$index), "date", recycle)
  }
  counts <- stats::setNames(nm = c("marked", "caught", "recaptured"))
  log <- check_each(counts, function(name) check_fish(each(name), name, where))
  log$group <- groups$index
  log$day <- check_days(found$date, "date", where)
  log$fished <- check_fished(each("fished", TRUE), where)
  check_running(log$caught, log$fished, where)
  log$fished[is.na(log$caught)] <- 0
  check_log_days(log, where)
  log$released <- if (is.null(found$released)) {
    latest_release(log, where)
  } else {
    check_release_days(each("released"), log, where)
  }
  new_table(log)
}

check_log_days <- function(log, where) {
  most <- stats::ave(log$fished, paste(log$group, log$day), FUN = max)
  check_all(
    check_elements(
      !is.na(log$caught) & log$fished != most, log$fished, "fished",
      "must be the same in every row of a date", where
    ),
    check_within_catch(log$recaptured, fill_blanks(log$caught, TRUE), where)
  )
}

latest_release <- function(log, where) {
  release <- ifelse(fill_blanks(log$marked, TRUE) > 0, log$day, -Inf)
  sorted <- order(log$group, log$day, -release)
  release[sorted] <- stats::ave(
    release[sorted], log$group[sorted], FUN = cummax
  )
  check_elements(
    release == -Inf & log$recaptured > 0, log$recaptured, "recaptured",
    "must be 0 until marks have been released", where
  )
  release
}

check_release_days <- function(given, log, where) {
  back <- fill_blanks(log$recaptured, TRUE) > 0
  day <- check_days(given, "released", where, back)
  releases <- paste(log$group, log$day)[which(log$marked > 0)]
  check_elements(
    back & (day > log$day | !paste(log$group, day) %in% releases), given,
    "released", "must be a date, no later than its row's, with fish `marked`",
    where
  )
  day
}

check_days <- function(x, name, where, needed = TRUE) {
  x <- plain_labels(x)
  days <- as_days(x) %||% if (all(is.na(x))) as.double(x)
  if (is.null(days)) {
    abort_argument(name, "dates, such as \"2024-04-01\"", x)
  }
  check_elements(!is.finite(days) & needed, x, name, "must be dates", where)
  floor(days)
}

mention_repeated_rows <- function(log) {
  repeated <- which(duplicated(log) & log$caught > 0)
  if (length(repeated) > 0) {
    inform_saiho(sprintf(
      "These rows repeat another's date and counts, and are added to it: %s.",
      list_of(repeated)
    ))
  }
}

# The days that this `share` of the recaptures took to come back, at most.
delay_quantile <- function(log, share) {
  back <- which(log$recaptured > 0)
  delay <- (log$day - log$released)[back]
  sorted <- order(delay)
  so_far <- cumsum(log$recaptured[back][sorted])
  c(delay[sorted][so_far >= share * max(0, so_far)], 0)[1]
}

# If more of the marks than this miss the running trap, it matters to N.
most_lost_marks <- 0.1

# Daily releases hide their delays, so marks are given at least two days. The
# day of release itself need not be fished.
warn_of_lost_marks <- function(log) {
  released <- which(log$marked > 0)
  known <- filter_rows(log, log$fished > 0)
  days_fished <- paste(known$group, known$day)
  delays <- seq_len(max(2, delay_quantile(log, 0.9)))
  running <- vapply(delays, function(delay) {
    day <- paste(log$group[released], log$day[released] + delay)
    fished <- known$fished[match(day, days_fished)]
    sum(log$marked[released] * fished, na.rm = TRUE)
  }, 0)
  lost <- 1 - mean(running) / sum(log$marked[released])
  if (isTRUE(lost > most_lost_marks)) {
    warn_saiho(
      sprintf(
        "The trap was stopped for %s of the %d days after each release.",
        format_percent(lost), max(delays)
      ),
      "Marks that passed then make the efficiency too low, and N too high.",
      "If they passed at all times, as other fish do, fit without `fished`."
    )
  }
}
