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
  result <- call_decay(fit)
  count <- fit$series$count
  terms <- ifelse(
    !is.na(count) & count > 0, count * log(count / result$expected), 0
  )
  first <- which(watched & place == skipped + 1)
  start <- rep(NA_real_, group_count(fit))
  start[series$group[first]] <- series$from[first]
  list(
    deviance = 2 * sum_by(terms, series$group, group_count(fit)), start = start,
    Z = result$loss_value, statistic = result$statistic, df = result$df
  )
}

# What is gained by giving the first intervals values of their own, and whether
# that is more than the scatter of the later ones explains. Only groups whose
# later decline can be tested, and is the gentler, have a row.
try_early_phase <- function(skipped, fit, whole) {
  later <- fit_later_part(fit, skipped)
  later$group <- seq_len(group_count(fit))
  later$gain <- whole$deviance - later$deviance
  later <- take_rows(later, which(later$df > 0 & later$Z < whole$Z))
  c_hat <- choose_dispersion(
    later, dispersion_for_c("unmoderated"), fit$cohorts$counts[later$group]
  )
  later$scale <- c_hat$value
  later$skipped <- rep(skipped, nrow(later))
  later$p.value <- stats::pf(
    later$gain / (skipped * c_hat$value), skipped, c_hat$df, lower.tail = FALSE
  )
  later
}

find_early_loss <- function(fit) {
  starts <- bind_rows(lapply(
    seq_len(most_early_intervals), try_early_phase, fit, fit_later_part(fit, 0)
  ))
  per_group <- function(x, f) stats::ave(as.double(x), starts$group, FUN = f)
  # The best of several starts is judged as such.
  starts$p.value <- per_group(starts$p.value, function(p) min(1, p * length(p)))
  # Each interval left out must earn what a test of it alone would ask.
  price <- stats::qchisq(1 - fit_test_tail(), 1) * per_group(starts$scale, min)
  ranked <- order(starts$group, starts$skipped * price - starts$gain)
  best <- take_rows(starts[c("group", "start", "p.value", "Z")], ranked)
  filter_rows(best, starts_run(best$group) & fit_is_poor(best$p.value))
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
