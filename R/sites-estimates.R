# The abundance of each series, and of sums of them, from the draws.

# The limits are stretched to hold the `stored` estimates of a fit, if given.
series_estimates <- function(draws, sites, level, stored = NULL) {
  fished <- !is.na(sites$source)
  known <- sites$known[fished]
  own <- function(x) x[, sites$source[fished], drop = FALSE]
  of <- function(term) stored$estimate[stored$term == term][fished]
  missed <- (of("N") %||% (known + central_means(draws$missed))) - known
  warn_of_few_draws(nrow(draws$missed), level)
  rows <- list(
    N = summarise_missed(own(draws$missed), known, level, missed),
    p = summarise_draws(own(draws$p), level, of("p"))
  )
  rows <- lapply(rows, take_rows, replace(cumsum(fished), !fished, NA))
  rows$N$conf.low[!fished] <- sites$known[!fished]
  rows$N$conf.high[!fished] <- Inf
  rows$p$conf.low[!fished] <- 0
  rows$p$conf.high[!fished] <- 1
  index <- list(
    group = rep(sites$group, each = 2), term = rep(c("N", "p"), nrow(sites))
  )
  new_table(c(index, Map(by_term, rows$N, rows$p)))
}

sites_limits <- function(fit, level, type) {
  series_estimates(series_draws(fit), fit$sites, level, fit$estimates)
}

series_draws <- function(fit, members = 1) {
  if (isTRUE(fit$settings$format_2_model)) {
    with_chain_seed(format_2_series_draws(fit, members))
  } else {
    fit$settings$draws
  }
}

# Each is the sum of its series within every draw, so it keeps their shared
# error.
sites_totals <- function(fit, members, set, weight, level) {
  sites <- fit$sites
  add <- function(x) sum_by(weight * x, set, max(set))
  draws <- series_draws(fit, tabulate(set)[set])
  missed <- t(draws$missed)[sites$source, , drop = FALSE]
  missed[is.na(sites$source), ] <- 0
  expected <- replace(members$estimate - sites$known, is.na(sites$source), 0)
  lightest <- tapply(replace(weight, weight == 0, Inf), set, min)
  rows <- summarise_missed(
    t(rowsum(weight * missed, set)), add(sites$known), level, add(expected),
    replace(as.vector(lightest), is.infinite(lightest), 0)
  )
  # In very long tails each draw's excess comes from another series, and a few
  # such draws would set the limit.
  highest <- add(replace(members$conf.high, is.na(sites$source), 0))
  rows$conf.high <- pmin(rows$conf.high, highest)
  unfished <- unique(set[is.na(sites$source)])
  rows$estimate[unfished] <- rows$std.error[unfished] <- NA
  rows$conf.high[unfished] <- Inf
  rows
}
