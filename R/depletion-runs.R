# Runs in the residuals of a long series, which its intervals do not allow for.

# A shorter series is seldom a fishery's, and could not show them.
least_passes_for_runs <- 10

# The sites that fail Durbin and Watson's test for serial correlation.
sites_with_runs <- function(passes, method) {
  sizes <- tabulate(passes$group)
  if (!method$constant_p || all(sizes < least_passes_for_runs)) {
    return(integer())
  }
  add <- function(x) sum_by(x, passes$group, length(sizes))
  residual <- passes$.pearson
  change <- residual - previous(residual, passes$group, NA)
  statistic <- add(replace(change, starts_run(passes$group), 0)^2) /
    add(residual^2)
  # What is left of an exact fit is rounding error.
  scattered <- add(abs(passes$.resid)) > 1e-3 * add(passes$catch)
  tested <- which(sizes >= least_passes_for_runs & scattered)
  tested[durbin_watson_tail(statistic[tested], sizes[tested]) < fit_test_tail()]
}

# About a smooth trend in `n` points, the statistic is a weighted mean of
# 2 - 2 cos(pi j / n), for j from 2 to n - 1. This is the beta distribution that
# has its mean and variance.
durbin_watson_tail <- function(statistic, n) {
  first <- 2 - 2 * cos(pi / n)
  mean <- (2 * n - 2 - first) / (n - 2)
  variance <- 2 * ((6 * n - 8 - first^2) / (n - 2) - mean^2) / n
  size <- mean * (4 - mean) / variance - 1
  stats::pbeta(statistic / 4, size * mean / 4, size * (1 - mean / 4))
}

describe_runs <- function(where = "") {
  sprintf(
    paste(
      "The catches lie above or below the fit in long runs%s, so the interval",
      "is too narrow. In a survey, catchability may have fallen. For a season",
      "of fishing use `fit_depletion_season()`, which allows for such runs and",
      "looks for recruitment."
    ),
    where
  )
}

# For the sites that have a graver status.
describe_hidden_runs <- function(fit) {
  sites <- sites_with_runs(fit$observations, depletion_method(fit))
  hidden <- sum(fit$diagnostics$status[sites] != "runs")
  if (hidden > 0) describe_runs(at_groups(fit, hidden))
}
