# Summaries of posterior draws, which are the rows of a matrix.

# The chains' seed is fixed, and the user's is put back.
with_chain_seed <- function(code) {
  with_simulation_seed(1, {
    set.seed(1, "Mersenne-Twister", "Inversion")
    code
  })
}

# The `estimate` of each column is its median unless it is given, and the limits
# are equal-tailed quantiles that hold it. A long tail would swamp a variance,
# so the standard error is half the range of the middle 68%.
summarise_draws <- function(draws, level, estimate = NULL) {
  count <- nrow(draws)
  low <- pmax(1, floor((count + 1) * c((1 - level) / 2, stats::pnorm(-1))))
  ranks <- as.integer(c(low, ceiling(count / 2), count + 1 - rev(low)))
  ranked <- .Call(C_order_statistics, list(draws = draws, ranks = ranks))
  estimate <- estimate %||% ranked[3, ]
  new_table(list(
    estimate = estimate, std.error = (ranked[4, ] - ranked[2, ]) / 2,
    conf.low = pmin(ranked[1, ], estimate),
    conf.high = pmax(ranked[5, ], estimate)
  ))
}

# A number of fish, or their weight, from the draws of those `missed`. One more
# fish, of the weight `unit`, is never ruled out.
summarise_missed <- function(missed, known, level, estimate, unit = 1) {
  rows <- summarise_draws(missed, level, estimate)
  rows$conf.high <- pmax(rows$conf.high, rows$conf.low + unit)
  rows$std.error[rows$std.error == 0] <- NA
  shifted <- c("estimate", "conf.low", "conf.high")
  rows[shifted] <- lapply(rows[shifted], `+`, known)
  rows
}

# Means add up, as medians do not, but a long tail can carry them far. So these
# are over the half of the draws whose totals are nearest to the median.
central_means <- function(draws) {
  place <- rank(rowSums(draws), ties.method = "first") / (nrow(draws) + 1)
  colMeans(draws[abs(place - 0.5) <= 0.25, , drop = FALSE])
}

# A chain whose draws are worth fewer independent ones has not converged.
least_effective_draws <- 50

# The number of independent draws that a chain is worth, from its
# autocorrelations up to the first that is negligible.
effective_draws <- function(x) {
  if (all(x == x[1])) {
    return(length(x))
  }
  lags <- stats::acf(rank(x), length(x) %/% 4, plot = FALSE)$acf[-1]
  length(x) / (1 + 2 * sum(lags[cumsum(lags < 0.05) == 0]))
}

# The same where some of the variation in `x` is due to `exact`, whose values
# were spread evenly and carry no error of sampling.
effective_given <- function(x, exact) {
  if (is.unsorted(exact, strictly = TRUE) || all(x == x[1])) {
    return(effective_draws(x))
  }
  trend <- cbind(1, stats::poly(seq_along(x), 3))
  rest <- stats::lm.fit(trend, rank(x))$residuals
  effective_draws(rest) * min(4, stats::var(rank(x)) / stats::var(rest))
}

warn_of_few_draws <- function(count, level) {
  if ((count + 1) * (1 - level) / 2 < 1) {
    warn_saiho(sprintf(
      "%s draws cannot give a level of %s: the limits are their whole range.",
      format_number(count), format_level(level)
    ))
  }
}
