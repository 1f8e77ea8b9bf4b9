# The depletion estimators in plain R, straight from their definitions and by
# general-purpose optimisers. None of the package's numerics is used.

# Akamine's equation 1.3.
oracle_chisq <- function(abundance, p, survey) {
  present <- abundance - (cumsum(survey$catch) - survey$catch)
  chance <- p * survey$effort
  miss <- survey$catch - present * chance
  sum((miss^2 / (present * chance * (1 - chance)))[present > 0])
}

# Minus twice the multinomial log-likelihood.
oracle_deviance <- function(abundance, p, survey) {
  chance <- p * survey$effort
  cells <- c(chance, 1) * cumprod(c(1, 1 - chance))
  counts <- c(survey$catch, abundance - sum(survey$catch))
  terms <- ifelse(counts > 0, counts * log(cells), 0) - lgamma(counts + 1)
  -2 * (lgamma(abundance + 1) + sum(terms))
}

oracle_objective <- function(method) {
  if (method == "ml") oracle_deviance else oracle_chisq
}

oracle_minimum <- function(f, range) {
  best <- stats::optimize(function(x) f(exp(x)), log(range), tol = 1e-11)
  list(at = exp(best$minimum), value = best$objective)
}

# The minimum of a profile, and where it is `threshold` higher on either side.
oracle_profile <- function(profile, range, threshold) {
  best <- oracle_minimum(profile, range)
  excess <- function(x) profile(x) - best$value - threshold
  limit <- function(end) {
    stats::uniroot(excess, sort(c(best$at, end)), tol = 1e-11 * best$at)$root
  }
  c(best$at, limit(range[1]), limit(range[2]))
}

# For a survey whose limits are all finite and clear of the catch.
oracle_fit <- function(survey, method, threshold = stats::qchisq(0.95, 1)) {
  objective <- oracle_objective(method)
  abundances <- sum(survey$catch) * c(1 + 1e-9, 1000)
  chances <- c(1e-4, 1 - 1e-9) / max(survey$effort)
  along_abundance <- function(abundance) {
    oracle_minimum(function(p) objective(abundance, p, survey), chances)$value
  }
  along_p <- function(p) {
    oracle_minimum(function(n) objective(n, p, survey), abundances)$value
  }
  list(
    N = oracle_profile(along_abundance, abundances, threshold),
    p = oracle_profile(along_p, chances, threshold),
    minimum = oracle_minimum(along_abundance, abundances)$value
  )
}

oracle_line <- function(survey, method, ricker = FALSE) {
  rate <- survey$catch / survey$effort
  step <- if (method == "leslie") survey$catch else survey$effort
  points <- data.frame(
    x = cumsum(step) - if (ricker) step / 2 else step,
    y = if (method == "leslie") rate else log(rate)
  )
  stats::lm(y ~ x, points)
}

# Fieller's interval for -a / b: where (a + b N)^2 = t^2 var(a + b N).
oracle_fieller <- function(line, level = 0.95) {
  t2 <- stats::qt((1 + level) / 2, line$df.residual)^2
  form <- tcrossprod(stats::coef(line)) - t2 * stats::vcov(line)
  sort(Re(polyroot(c(form[1, 1], 2 * form[1, 2], form[2, 2]))))
}

# The F statistic of the best log line, log(p N) - p x, for a given N.
oracle_log_line_f <- function(line, abundance) {
  points <- line$model
  squares <- function(p) sum((points$y - log(p * abundance) + p * points$x)^2)
  slope <- -stats::coef(line)[[2]]
  least <- oracle_minimum(squares, slope * c(0.1, 2))$value
  (least - stats::deviance(line)) / stats::sigma(line)^2
}

# How far the objective at each vertex of a region stands from its threshold.
threshold_misses <- function(region, fit, survey, threshold = qchisq(0.95, 2)) {
  test <- glance(fit)
  least <- if (test$method == "ml") -2 * test$logLik else test$statistic
  objective <- oracle_objective(test$method)
  heights <- mapply(objective, region$N, region$p, MoreArgs = list(survey))
  abs(heights - least - threshold)
}

# The inverse of the observed information, by differences of this relative size.
oracle_covariance <- function(log_lik, at, step = 1e-4) {
  at <- unname(at)
  control <- list(ndeps = rep(step, length(at)))
  scaled <- function(x) -log_lik(x * at)
  solve(stats::optimHess(at / at, scaled, control = control)) * tcrossprod(at)
}

# By the delta method.
oracle_delta <- function(f, at, covariance) {
  slopes <- vapply(seq_along(at), function(j) {
    step <- 1e-6 * at * (seq_along(at) == j)
    (f(at + step) - f(at - step)) / (2 * step[j])
  }, f(at))
  rbind(slopes) %*% covariance %*% t(rbind(slopes))
}
