# The search for an early phase of heavy loss, for summary().

# No more than this many intervals are tried as the early phase.
most_early_intervals <- 6

# The decline alone, from each group's watched interval `skipped + 1` on.
fit_later_part <- function(fit, skipped) {
  series <- fit$series
  watched <- !is.na(series$count) & series$effort > 0
  place <- stats::ave(as.double(watched), series$group, FUN = cumsum)
  fit$series$count[place <= skipped] <- NA
  fit$cohorts[c("released", "time_sum")] <- NA_real_
  fit$method <- "ml"
  result <- call_decay(fit, mortality_family())
  count <- fit$series$count
  terms <- ifelse(!is.na(count) & count > 0, count * log(count / result$expected), 0)
  first <- which(watched & place == skipped + 1)
  start <- rep(NA_real_, group_count(fit))
  start[series$group[first]] <- series$from[first]
  list(
    deviance = 2 * sum_by(terms, series$group, group_count(fit)), start = start,
    Z = result$`value loss`, statistic = result$statistic, df = result$df
  )
}

# Would giving the first intervals values of their own gain more than the
# scatter of the later ones explains? The chance is NA if that cannot be told,
# or if the later decline is the steeper.
early_phase_chance <- function(whole, later, skipped, counts) {
  scatter <- later$statistic / later$df
  scaled <- !counts | fit_is_poor(stats::pchisq(later$statistic, later$df, lower.tail = FALSE))
  gain <- (whole$deviance - later$deviance) / skipped
  testable <- later$df > 0 & later$Z < whole$Z
  chance <- stats::pf(
    gain / ifelse(scaled, scatter, 1), skipped, ifelse(scaled & testable, later$df, Inf),
    lower.tail = FALSE
  )
  ifelse(testable, chance, NA)
}

find_early_loss <- function(fit) {
  whole <- fit_later_part(fit, 0)
  groups <- seq_len(group_count(fit))
  trials <- bind_rows(lapply(seq_len(most_early_intervals), function(skipped) {
    later <- fit_later_part(fit, skipped)
    chance <- early_phase_chance(whole, later, skipped, fit$cohorts$counts)
    list(group = groups, start = later$start, p.value = chance, Z = later$Z)
  }))
  trials <- filter_rows(trials, !is.na(trials$p.value))
  # The best of several starts is judged as such.
  tried <- tabulate(trials$group, length(groups))[trials$group]
  trials$p.value <- pmin(1, trials$p.value * tried)
  trials <- take_rows(trials, order(trials$group, trials$p.value))
  filter_rows(trials, starts_run(trials$group) & fit_is_poor(trials$p.value))
}

mortality_details <- function(fit) {
  list(early_loss = with_keys(fit, find_early_loss(fit)))
}

mortality_working <- function(summary, shown) {
  early <- summary$early_loss
  words <- if (nrow(early) == 0) {
    "No early phase stands out from the rest."
  } else {
    paste(
      "The first recoveries fall faster than the rest, which makes Z too high",
      "for the settled fish. Refit with this `start`. F will still be too low,",
      "and M too high, because fish lost early were never there to be caught."
    )
  }
  list(
    format_observations(shown),
    c(
      "Early loss", format_prose(words),
      if (nrow(early) > 0) format_data_frame(utils::head(early, 10))
    )
  )
}
