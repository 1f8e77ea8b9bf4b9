# The salmon model of vignette("methods"), for ages 3 and 4, by weighting draws
# from its prior. That works only for a few years. Every row is a draw.

# Period 2 is drawn from the prior that favours it.
salmon_cycle <- function(n, period, scale) {
  lines <- matrix(rnorm(n * period, sd = 0.15 * sqrt(scale[, 1])), n)
  lines <- lines - rowMeans(lines)
  shape <- rep((period - 1) / 6, n)
  apart <- runif(n) < 0.1
  if (period == 2) {
    shape[runif(n) < 1 / (1 + 0.25 * gamma(1 / 6) / gamma(1 / 2))] <- 1 / 2
    apart <- TRUE
  }
  mean_square <- rgamma(n, shape)^(1 / 3) * 2.2^2 * scale[, 2]
  lines * ifelse(rep_len(apart, n), sqrt(mean_square / rowMeans(lines^2)), 1)
}

# From the prior that favours alternation to the usual one.
salmon_reweight <- function(line) {
  line <- pmin(abs(line), 4.4)
  x <- (line / 2.2)^2
  apart <- exp(-x^3) / (2 * 2.2 * gamma(7 / 6))
  (0.9 * dnorm(line, sd = 0.15 / sqrt(2)) + 0.1 * apart) /
    ((0.25 + x) * exp(-x^3))
}

# A stock's `strength` by brood less its mean, the `sd` of its ages' scatter,
# and the `reweight` of its alternation.
salmon_stock <- function(n, broods, rarity, loading = 0, logs = c(0, 0, 0)) {
  scale <- exp(loading * matrix(logs, n, 3))
  dof <- 8 * loading
  tau <- sqrt((2 + dof) * 0.3^2 * scale[, 1] / rchisq(n, 2 + dof))
  ends <- pnorm(c(-0.98, 0.98), 0.4, 0.4)
  rho <- qnorm(runif(n, ends[1], ends[2]), 0.4, 0.4)
  strength <- matrix(rnorm(n, sd = 2 * tau), n, broods)
  for (b in 2:broods) {
    strength[, b] <- rho * strength[, b - 1] + tau * rt(n, 4)
  }
  failed <- runif(n * broods) < 1 / (1 + 1 / (0.036 * scale[, 1]))
  strength <- strength + failed * rnorm(n * broods, -3.2, 1.3)
  for (period in 5:2) {
    lines <- salmon_cycle(n, period, scale)
    strength <- strength + lines[, seq_len(broods) %% period + 1] -
      log(rowMeans(exp(lines)))
  }
  least <- pchisq(0.125 * (3 + dof), 3 + dof)
  v <- 0.57^2 * scale[, 3] * qchisq(runif(n, least), 3 + dof) / (3 + dof)
  list(
    strength = strength, reweight = salmon_reweight(lines[, 1]),
    sd = sqrt(10 * outer(v, rarity) / rchisq(2 * n, 10))
  )
}

# `expected` has the log fish of age 3 in each year and then of age 4, but for
# the river's mean, its scatter and year effects of the `year_variance`. Returns
# the share of each year that is `young`, and the `weight` of the draw.
salmon_river <- function(returns, expected, sd, year_variance = 0) {
  n <- nrow(sd)
  years <- seq_along(returns)
  # The weighted mean of two ages' scatter is independent of their difference.
  difference <- matrix(rnorm(n * length(years), sd = sqrt(rowSums(sd^2))), n)
  part <- sd[, 1]^2 / rowSums(sd^2)
  young <- exp(expected[, years] + part * difference)
  all <- young + exp(expected[, -years] - (1 - part) * difference)
  gap <- rep(log(returns), each = n) - log(all)
  variance <- 1 / rowSums(1 / sd^2) + year_variance + 0 * gap
  # The river's mean is drawn near the data, and weighted back to its prior.
  precision <- rowSums(1 / variance)
  centre <- rowSums(gap / variance) / precision
  mean <- centre + rnorm(n) / sqrt(precision)
  weight <- exp(rowSums(dnorm(gap, mean, sqrt(variance), log = TRUE))) *
    dnorm(mean, mean(log(returns)), 2) /
    dnorm(mean, centre, 1 / sqrt(precision))
  list(young = young / all, weight = replace(weight, !is.finite(weight), 0))
}

salmon_rarity <- function(shares) {
  c(sqrt(shares[[2]] / shares[[1]]), 0.63)
}

salmon_ages <- function(n, shares, sd) {
  centre <- log(shares) - 0.57^2 * salmon_rarity(shares) / 2
  matrix(rnorm(2 * n, rep(centre, each = n), sd), n)
}

by_year_and_age <- function(strength, age = cbind(0, 0)) {
  cbind(strength[, -1] + age[, 1], strength[, -ncol(strength)] + age[, 2])
}

# The complete `broods` of the draws, with their `weight` and `reweight`.
salmon_broods <- function(returns, river, weight, reweight) {
  young <- river$young * rep(returns, each = length(weight))
  old <- rep(returns, each = length(weight)) - young
  broods <- young[, -length(returns), drop = FALSE] + old[, -1]
  kept <- weight > 0
  list(
    broods = broods[kept, , drop = FALSE], weight = weight[kept],
    reweight = reweight[kept]
  )
}

salmon_alone <- function(returns, shares, n) {
  own <- salmon_stock(n, length(returns) + 1, salmon_rarity(shares))
  expected <- by_year_and_age(own$strength, salmon_ages(n, shares, 0.2))
  river <- salmon_river(returns, expected, own$sd)
  salmon_broods(returns, river, river$weight, own$reweight)
}

# Two rivers, of which the first has fish `aged`, a row for each year. Returns
# the broods of the second, which has the `shares`, and its `age_synchrony`.
salmon_region <- function(returns, aged, shares, n) {
  years <- nrow(aged)
  rarity <- salmon_rarity(shares)
  year_sd <- function() rlnorm(n, log(0.2), 0.75)
  spread <- function() matrix(4 / rchisq(n * years, 4), n)
  common <- salmon_stock(n, years + 1, rarity)
  effect <- year_sd() * sqrt(spread()) * rnorm(n * years)
  shared <- by_year_and_age(common$strength) + cbind(effect, effect) +
    common$sd[, rep(1:2, each = years)] * rnorm(2 * n * years)
  logs <- matrix(rnorm(3 * n, -1.3), n) * rep(c(1, 2, 1), each = n)
  usual <- list(loading = rnorm(n, 2, 1.5), year_sd = year_sd())
  kappa <- sqrt(4 * 0.3^2 / rchisq(n, 4))
  ages <- list(
    salmon_ages(n, shares, 0.2) + outer(kappa, sqrt(rarity)) * rnorm(2 * n),
    salmon_ages(n, shares, 0.2)
  )
  rivers <- lapply(1:2, function(i) {
    loading <- plogis(usual$loading + 0.7 * rt(n, 3))
    own <- salmon_stock(n, years + 1, rarity, loading, logs)
    expected <- by_year_and_age(own$strength, ages[[i]]) + loading * shared
    variance <- (usual$year_sd * rlnorm(n, 0, 0.5))^2 * spread()
    alike <- loading^2 * common$sd^2 %*% shares
    c(
      own, salmon_river(returns[[i]], expected, own$sd, variance),
      list(age_synchrony = alike / (alike + own$sd^2 %*% shares))
    )
  })
  young <- rivers[[1]]$young
  weight <- rivers[[1]]$weight * rivers[[2]]$weight *
    exp(log(young) %*% aged[, 1] + log1p(-young) %*% aged[, 2])[, 1]
  weight[is.na(weight)] <- 0
  reweight <- common$reweight * rivers[[2]]$reweight
  c(
    salmon_broods(returns[[2]], rivers[[2]], weight, reweight),
    list(age_synchrony = rivers[[2]]$age_synchrony[weight > 0])
  )
}

weighted_quantile <- function(x, weight, chances) {
  below <- cumsum(weight[order(x)]) / sum(weight)
  sort(x)[findInterval(chances, below) + 1]
}

# The estimate, standard error and limits of one of those broods.
salmon_summary <- function(draws, brood, level) {
  x <- draws$broods[, brood]
  weight <- draws$weight * draws$reweight
  tails <- (1 + c(-1, 1) * level) / 2
  c(
    weighted.mean(x, weight),
    diff(weighted_quantile(x, weight, pnorm(c(-1, 1)))) / 2,
    range(
      weighted_quantile(x, weight, tails),
      weighted_quantile(x, draws$weight, tails)
    )
  )
}
