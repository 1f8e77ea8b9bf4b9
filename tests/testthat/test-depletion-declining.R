declining <- function(catch, ...) {
  quietly(fit_depletion(catch, ..., method = "declining"))
}

abundance_of <- function(fit, ...) {
  unname(c(coef(fit)[["N"]], confint(fit, "N", ...)))
}

# The quantiles of N for two passes, by summing the joint posterior on a grid.
oracle_declining <- function(catch, effort, range, chances) {
  z <- if (range[1] < range[2]) qnorm(ppoints(40)) else 0
  ratio <- exp(mean(log(range)) + z * diff(log(range)) / 3.92)
  grid <- expand.grid(p = ppoints(100), ratio = ratio)
  first <- 1 - (1 - grid$p)^(effort[1] / max(effort))
  second <- 1 - (1 - pmin(1, grid$p * grid$ratio))^(effort[2] / max(effort))
  fish <- sum(catch) + 0:1500
  density <- vapply(fish, function(n) {
    sum(
      dbeta(grid$p, 2, 2) * dbinom(catch[1], n, first) *
        dbinom(catch[2], n - catch[1], second)
    ) / n
  }, 0)
  fish[findInterval(chances, cumsum(density) / sum(density)) + 1]
}

test_that("two passes give the quantiles of the posterior summed in R", {
  cases <- list(
    list(c(60, 15), c(1, 1), c(0.5, 0.9)), list(c(12, 3), c(1, 1), c(1, 1)),
    list(c(40, 22), c(1, 2), c(0.6, 0.6)),
    list(c(60, 7), c(2, 1), c(0.5, 0.9))
  )
  for (case in cases) {
    fit <- declining(case[[1]], case[[2]], p_ratio = case[[3]])
    wanted <- do.call(oracle_declining, c(case, list(c(0.5, 0.025, 0.975))))
    expect_true(all(abs(abundance_of(fit) - wanted) <= pmax(1, wanted / 50)))
  }
})

test_that("a known ratio gives the N of algebra, and 1 the classical one", {
  # p is 0.5 and then 0.3, of a million fish.
  expect_close(coef(declining(c(5e5, 1.5e5), p_ratio = 0.6))[["N"]], 1e6, 1e-3)
  catch <- c(1000, 300, 100)
  expect_close(
    abundance_of(declining(catch, p_ratio = 1)),
    abundance_of(fit_depletion(catch, method = "ml")), 2e-3
  )
})

test_that("the default range is that of the four studies", {
  ratios <- log(c(0.32 / 0.43, 0.12 / 0.16, 0.37 / 0.58, 1 / 1.71))
  reach <- qt(0.975, 3) * sd(ratios) * sqrt(1 + 1 / 4)
  expect_identical(field_ratio, round(exp(mean(ratios) + c(-1, 1) * reach), 2))
})

test_that("the interval holds the 1,151 darters, and print() says so", {
  fit <- fit_depletion(saiho_data("darter")$catch)
  real <- abundance_of(quietly(update(fit, method = "declining")))
  expect_true(real[2] < 1151 && 1151 < real[3])
  expect_match(printed(fit), paste("N is about", real[1]))
  expect_no_match(printed(fit_depletion(c(9.5, 5.5, 3.2))), "declining")
})

test_that("it covers a step, a steady fall and no fall at all", {
  withr::local_seed(1)
  for (exponent in list(c(0, 1, 1), 0:2, c(0, 0, 0))) {
    catch <- t(replicate(100, {
      chance <- 0.55 * runif(1, 0.5, 0.9)^exponent
      cells <- chance * cumprod(c(1, 1 - chance[-3]))
      rmultinom(1, 1000, c(cells, 1 - sum(cells)))[1:3]
    }))
    limits <- confint(declining(catch), "N")
    expect_gte(mean(limits[, 1] <= 1000 & 1000 <= limits[, 2]), 0.93)
  }
})

test_that("the status says when the prior sets the upper limit", {
  fit <- declining(rbind(c(100, 15), c(100, 70), c(5, 9), c(0, 0), c(4, NA)))
  expect_identical(
    glance(fit)$status,
    c("ok", "prior_bound", "prior_bound", "no_catch", "too_few")
  )
  expect_true(all(is.finite(confint(fit, "N")[1:3, ])))
})

test_that("a long series is not narrowed as if one curve were sure", {
  chance <- 0.4 * 0.7^c(0, rep(1, 5))
  catch <- round(1e6 * chance * cumprod(c(1, 1 - chance[-6])))
  limits <- abundance_of(declining(catch))[2:3]
  expect_true(limits[1] < 1e6 && 1e6 < limits[2])
  expect_gt(limits[2] / limits[1], 1.15)
})

test_that("levels nest, and a dispersion widens", {
  fit <- declining(c(120, 40, 22))
  wide <- abundance_of(fit, level = 0.99)
  expect_false(is.unsorted(c(wide[2], abundance_of(fit)[c(2, 1, 3)], wide[3])))
  scaled <- declining(c(120, 40, 22), dispersion = 4)
  expect_gt(abundance_of(scaled)[3], abundance_of(fit)[3])
})

test_that("weights, and options that do not apply, are refused", {
  expect_error(declining(c(9.5, 3)), "weight does not say")
  expect_error(declining(c(9, 3), mortality = 0.1), "does not apply")
  expect_error(fit_depletion(c(9, 3), p_ratio = 0.7), "does not apply")
  expect_error(declining(c(9, 3), p_ratio = 1:3), class = "saiho_error")
})

test_that("every generic works", {
  fit <- declining(rbind(a = c(120, 40, 22), b = c(30, 9, NA)))
  expect_close(diag(vcov(fit)), tidy(fit)$std.error^2)
  expect_lt(vcov(fit)["a:N", "a:p"], 0)
  expect_close(rowMeans(simulate(fit, 500, seed = 1))[1], fitted(fit)[1], 0.02)
  expect_lt(predict(fit, data.frame(site = "a", effort = 1)), 22)
  expect_match(printed(summary(fit)), "0.44 to 1.04")
  for (type in c("ratio", "scatter", "residuals", "estimates")) {
    expect_draws(plot(fit, type))
  }
})

test_that("a plan shows what a further pass buys", {
  withr::local_seed(1)
  plan <- tidy(plan_depletion(
    300, 0.5, c(2, 4), wariness = 0.2, method = "declining", replicates = 40
  ))
  expect_lt(plan$precision[2], plan$precision[1] / 1.5)
})

test_that("print() gives the calibrated limit where the default has none", {
  fit <- quietly(fit_depletion(c(4, 2, 0)))
  limit <- confint(fit, "N", type = "calibrated")[2]
  expect_match(printed(fit), paste("upper limit:", limit))
})

test_that("only a table of sites has a column for the declining method", {
  catch <- rbind(c(90, 55, 42), c(48, 21, 12))
  expect_match(printed(fit_depletion(catch)), "N if declining")
  expect_no_match(printed(fit_depletion(catch[1, ])), "N if declining")
})

test_that("the picture leaves out the ratios that the catches reject", {
  picture <- plot(declining(saiho_data("darter")$catch))
  expect_gt(min(picture$data$ratio), 0.42)
  expect_true(all(diff(picture$data$estimate) <= 0))
  expect_match(picture$labels$caption, "left out")
})

test_that("effort compounds, in the fit and in its predictions", {
  # A unit of effort takes a half of a million fish, and three take 7/8.
  fit <- declining(c(5e5, 437500), c(1, 3), p_ratio = 1)
  expect_close(coef(fit)[1:2], c(1e6, 7 / 8 / 3), 1e-3)
  expect_close(predict(fit, data.frame(effort = 2)), 62500 * 3 / 4, 1e-2)
  rate <- declining(c(5e5, 437500), c(1, 3), p_ratio = 1, link = "exponential")
  expect_close(coef(rate)[1:2], c(1e6, log(2)), 1e-3)
  expect_close(confint(rate, "p"), -log1p(-3 * confint(fit, "p")) / 3)
  expect_close(vcov(rate)[1:2, 2], vcov(fit)[1:2, 2] * c(8, 64), 1e-2)
  # Further passes brought the catch of this survey to 710.
  expect_gt(abundance_of(declining(c(282, 346, 37), c(19, 30, 31)))[3], 710)
})

test_that("long and noisy series are covered, and told of the prior's range", {
  fit <- declining(round(2000 * 0.98^(0:59) * c(0.7, 1.3)))
  expect_close(coef(fit)[["N"]], 1e5, 0.03)
  expect_identical(findInterval(1e5, confint(fit, "N")), 1L)
  expect_lt(coef(fit)[["p_ratio"]], 1.04)
  expect_match(printed(fit), "may not suit the longer series")
  withr::local_seed(1)
  catch <- t(replicate(60, {
    draw_removals(1, 1e5, 0.03, rlnorm(40, 0, 0.3))[1, ]
  }))
  expect_gte(coverage(term_of(declining(catch)), 1e5), 0.88)
})

test_that("four passes give the posterior of all three terms summed in R", {
  withr::local_seed(2)
  catch <- c(150, 48, 22, 13)
  effort <- c(1, 0.8, 1, 0.7)
  prior <- c(mean(log(c(0.5, 0.9))), log(0.9 / 0.5) / 3.92)
  n <- 2e5
  p <- rbeta(n, 2, 2)
  ratio <- rlnorm(n, prior[1], prior[2])
  exponent <- cbind(0, 1, outer(runif(n), 2:3, function(k, i) {
    (1 - k^i) / (1 - k)
  }))
  missed <- sweep(1 - pmin(p * ratio^exponent, 0.999), 2, effort, `^`)
  taken <- 1 - do.call(cbind, Reduce(`*`, asplit(missed, 2), accumulate = TRUE))
  # Each pass's share of the catch so far, with less weight after the second.
  so_far <- cumsum(catch)
  scatter <- 0.4^2 * sum(prior^2) * (1:4 > 2)
  weight <- 1 / (1 + scatter * catch * (1 - catch / so_far))
  shares <- vapply(2:4, function(i) {
    dbinom(catch[i], so_far[i], 1 - taken[, i - 1] / taken[, i], TRUE)
  }, p)
  kept <- sample(n, 5e4, TRUE, exp(shares %*% weight[-1]))
  draws <- cbind(
    sum(catch) + rnbinom(5e4, sum(catch), taken[kept, 4]), p[kept], ratio[kept]
  )
  quantiles <- function(x) t(apply(draws, 2, quantile, x))
  fit <- declining(catch, effort, p_ratio = c(0.5, 0.9), level = 0.9)
  rows <- tidy(fit)
  expect_close(rows[c(2, 4, 5)], quantiles(c(0.5, 0.05, 0.95)), 0.02)
  expect_close(
    rows$std.error, quantiles(pnorm(c(-1, 1))) %*% c(-0.5, 0.5), 0.06
  )
  linked <- cbind(log(draws[, 1]), qlogis(draws[, 2]), log(draws[, 3]))
  expect_lt(max(abs(cov2cor(vcov(fit)) - cor(linked))), 0.03)
})
