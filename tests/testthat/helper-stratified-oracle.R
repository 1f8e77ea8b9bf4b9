# The posterior of fit_stratified_petersen() by importance sampling from its
# prior, as vignette("methods") writes it. It shares no code with the package,
# and suits only a few strata with small counts.

oracle_series <- function(n, strata, df, scale, scale_sd, logit) {
  scale <- exp(rnorm(n, scale, scale_sd))
  correlation <- plogis(rnorm(n, logit, 1.2))
  x <- matrix(rt(n * strata, df) * scale, n)
  x[, 1] <- x[, 1] / sqrt(1 - correlation^2)
  for (j in 2:strata) x[, j] <- x[, j] + correlation * x[, j - 1]
  x
}

oracle_slope <- function(n, x, sd) {
  x <- x - mean(x)
  outer(rnorm(n, 0, sd), x / max(sqrt(mean(x^2)), abs(x) / 2))
}

oracle_run_size <- function(unmarked, fished) {
  j <- seq_along(fished)
  rate <- approx(j, ifelse(fished > 0, unmarked / fished, NA), j, rule = 2)$y
  kernel <- dnorm(outer(j, j, "-"), sd = 0.15 * length(j) / 4 / qnorm(0.75))
  smooth <- drop(kernel %*% rate) / rowSums(kernel)
  (smooth - mean(smooth)) / max(smooth)
}

# The log chance of the `recaptured` matrix, whose delays are 0 or 1.
oracle_marks <- function(marked, recaptured, p, fished) {
  n <- nrow(p)
  used <- which(marked > 0)
  late <- sum(recaptured) - sum(diag(recaptured))
  # The scores of the two delays differ by this, whatever their shares.
  gap <- sqrt(3)
  own <- matrix(rnorm(n * length(used)), n) * rnorm(n, 0, 0.5)
  scatter <- matrix(rnorm(n * length(used), 0, sqrt(2)), n) * rnorm(n, 0, 0.5)
  after <- outer(plogis(rnorm(n, 0, 4), log.p = TRUE), used == ncol(p))
  later <- (late > 0) * plogis(
    rnorm(n, 0, sqrt(2)) * rnorm(n, 0, 2) + scatter + after +
      gap * (oracle_slope(n, used, 0.5) + own - rowMeans(own))
  )
  p <- cbind(p, 0)
  counts <- cbind(recaptured, 0)
  Reduce(`+`, lapply(seq_along(used), function(k) {
    i <- used[k]
    first <- (1 - later[, k]) * p[, i] * (fished[i] > 0)
    second <- later[, k] * p[, i + 1] * c(fished, 0)[i + 1]
    dbinom(counts[i, i], marked[i], first, TRUE) + dbinom(
      counts[i, i + 1], marked[i] - counts[i, i], second / (1 - first), TRUE
    )
  }))
}

# Returns draws of `N` and `p`, with a column for each stratum.
oracle_trap <- function(marked, unmarked, recaptured, fished, flow, n = 3e5) {
  strata <- length(marked)
  each <- function(x) matrix(x, n, strata, byrow = TRUE)
  own <- oracle_series(n, strata, 4, -1.2, 0.5, -0.5)
  p <- plogis(
    rnorm(n, -3, 2.5) + oracle_slope(n, flow, 1) + own +
      outer(rnorm(n, 0, 0.75), oracle_run_size(unmarked, fished))
  )
  time <- seq_len(strata) - (strata + 1) / 2
  shape <- exp(
    oracle_slope(n, time, 3) + oracle_slope(n, time^2, 3) +
      oracle_slope(n, flow, 1) + rnorm(n, -0.25, 0.35) * own +
      oracle_series(n, strata, 3, -0.5, 0.4, 0)
  )
  met <- matrix(rbeta(n * strata, 7 * each(fished), 7 * each(1 - fished)), n)
  catch <- shape * met * p
  # Given the rest, the expected catch of the season has a gamma distribution.
  size <- rgamma(n, sum(unmarked) + 0.5) / rowSums(catch)
  some <- unmarked > 0
  weight <- drop(log(catch / rowSums(catch))[, some] %*% unmarked[some]) +
    dnorm(log(size), 0, 10, TRUE) + oracle_marks(marked, recaptured, p, fished)
  weight <- exp(weight - max(weight, na.rm = TRUE))
  kept <- sample(n, 1e4, TRUE, replace(weight, is.na(weight), 0))
  missed <- (size * (shape - catch))[kept, ]
  missed[] <- rpois(length(missed), missed)
  list(N = t(t(missed) + unmarked), p = p[kept, ])
}
