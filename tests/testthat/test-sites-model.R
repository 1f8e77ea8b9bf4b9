# Five series with 1 to 4 passes, unequal efforts, marks, an empty series, a
# slope and a factor.
small_model <- function(p_ratio = c(0.5, 1)) {
  passes <- c(3L, 4L, 1L, 2L, 3L)
  series <- rep(1:5, passes)
  terms <- list(
    new_term(rep(1, 5)), slope_term(c(-2, 0, 1, 3, -2)),
    new_term(c("a", "b", "a", "c", "b"))
  )
  list(
    passes = passes, marked = c(12, 0, 0, 0, 5),
    unmarked = c(20, 9, 4, 31, 12, 8, 1, 7, 0, 0, 3, 4, 0),
    recaptured = c(6, 2, 1, 0, 0, 0, 0, 0, 0, 0, 2, 0, 1),
    effort = c(1, 1, 1, 1.3, 0.7, 1, 0.9, 1.2, 1, 1, 0.8, 1, 1.1),
    p_ratio = p_ratio,
    capture = mixed_model(term_rows(terms, series), c(1.25, 1, 1), series / 4),
    abundance = mixed_model(terms, c(10, 2, 2), 1:5 / 3)
  )
}

posterior_at <- function(model, theta) {
  .Call(C_sites_posterior, model, theta)
}

# The predictor of those three terms, and its log prior. `z` gives the factor's
# effects by a change of scale, so its Jacobian is counted.
oracle_predictor <- function(x, terms, z) {
  scale <- 1 / sqrt(1 + terms[3]^2 * x$information[3:5])
  effect <- terms[3] * scale * z
  effect <- c(terms[1:2], effect - sum(x$weight[3:5] * effect))
  list(
    value = rowSums(matrix(x$value * effect[x$level + 1], ncol = 3)),
    log_prior = sum(dnorm(terms, 0, x$prior, TRUE)) +
      sum(log(dnorm(scale * z) * scale))
  )
}

# The model of vignette("methods") for one series. `z` has its effects on
# capture, abundance, the later passes and each pass.
oracle_series <- function(x, first, z) {
  p <- plogis(x$logit + first[1] * z[1] + first[3] * z[-(1:3)])
  chance <- (1 - (1 - p)^x$effort) * x$fall
  chance[-1] <- plogis(qlogis(chance[-1]) + x$ratio_sd * z[3])
  cells <- c(chance, 1) * cumprod(c(1, 1 - chance))
  caught <- head(cells, -1)
  # z[2] is a normal score in an approximate posterior of the effect.
  sd <- sqrt(first[2]^2 + 0.05^2)
  mean <- x$mean + first[5] * first[1] * z[1]
  total <- sum(x$unmarked) + 0.5
  precision <- 1 / sd^2 + total
  effect <- total * (log(total / sum(caught)) - mean) / precision +
    z[2] / sqrt(precision)
  mixed <- function(logit, yes, no) plogis(logit) * yes + plogis(-logit) * no
  counts <- prod(dpois(x$unmarked, exp(mean + effect) * caught))
  log(mixed(first[6], counts, all(x$unmarked == 0))) +
    log(mixed(first[7], dnorm(effect, 0, 3), dnorm(effect, 0, sd))) +
    sum(c(x$recaptured, x$marked - sum(x$recaptured)) * log(cells)) +
    sum(dnorm(z[-2], log = TRUE)) - log(precision) / 2
}

oracle_posterior <- function(model, theta) {
  sizes <- c(7, 3, 3, 3, 3, 3, 3 + model$passes)
  part <- split(theta, rep(seq_along(sizes), sizes))
  capture <- oracle_predictor(model$capture, part[[3]], part[[5]])
  abundance <- oracle_predictor(model$abundance, part[[4]], part[[6]])
  ends <- log(model$p_ratio)
  prior <- c(mean(ends), diff(ends) / (2 * qnorm(0.975)))
  scatter <- 0.4 * sqrt(sum(prior^2))
  ratio <- prior[1] + prior[2] * part[[2]][1]
  fall <- exp(cumsum(c(0, ratio, ratio / 2 + scatter * part[[2]][-1])))
  series <- vapply(1:5, function(k) {
    rows <- rep(1:5, model$passes) == k
    x <-
      c(lapply(model[c("unmarked", "recaptured", "effort")], `[`, rows), list(
      marked = model$marked[k], logit = capture$value[rows],
      mean = abundance$value[k], fall = fall[seq_len(sum(rows))],
      ratio_sd = (prior[2] > 0) * sqrt(part[[1]][4]^2 + scatter^2)
    ))
    oracle_series(x, part[[1]], part[[6 + k]])
  }, 0)
  scales <- c(1, 2, 0.5, 0.25, 1, 3, 3, 1, 1, 1)
  sum(series, capture$log_prior, abundance$log_prior) +
    sum(dnorm(theta[1:10], 0, scales, TRUE))
}

test_that("the log posterior is the model's, and has its gradient", {
  withr::local_seed(1)
  for (model in list(small_model(), small_model(c(0.7, 0.7)))) {
    points <- replicate(4, rnorm(50, 0, 0.5), simplify = FALSE)
    found <- lapply(points, posterior_at, model = model)
    expect_close(
      diff(vapply(found, `[[`, 0, "log_density")),
      diff(vapply(points, oracle_posterior, 0, model = model)), 1e-8
    )
    slopes <- apply(diag(1e-5, 50), 2, function(step) {
      oracle_posterior(model, points[[1]] + step) -
        oracle_posterior(model, points[[1]] - step)
    }) / 2e-5
    expect_lt(max(abs(found[[1]]$gradient - slopes)), 1e-5)
  }
})

test_that("the likelihood of the splits is the multinomial's, integrated", {
  withr::local_seed(2)
  catch <- draw_removals(120, 300, plogis(rnorm(120, 0, 0.3)), rep(1, 3))
  fit <- quietly(fit_depletion_sites(catch, p_ratio = 1))
  effects <- tidy(fit, component = "coefficients")
  at <- function(term) effects$estimate[effects$term == term]
  z <- qnorm(ppoints(200))
  p <- plogis(at("(Intercept)") + at("sd(series)") * z)
  cells <- prop.table(outer(1 - p, 0:2, `^`), 1)
  chances <- apply(catch, 1, function(x) {
    exp(lfactorial(sum(x)) - sum(lfactorial(x)) + log(cells) %*% x)
  })
  expect_close(logLik(fit), sum(log(colMeans(chances))), 0.005)
  # The share of the prior's variance that a series' own catches remove.
  weight <- prop.table(chances, 2)
  left <- colSums(weight * z^2) - colSums(weight * z)^2
  expect_close(mean(glance(fit)$own_share), mean(1 - left), 0.08)
})

test_that("the fit test has its mean, even if the passes vary", {
  withr::local_seed(3)
  left <- rpois(150, 400)
  catch <- vapply(1:3, function(i) {
    caught <- rbinom(150, left, plogis(rnorm(150, 0, 0.3)))
    left <<- left - caught
    caught
  }, left)
  rows <- glance(quietly(fit_depletion_sites(catch, p_ratio = 1)))
  expect_close(mean(rows$statistic), 2, 0.2)
})
