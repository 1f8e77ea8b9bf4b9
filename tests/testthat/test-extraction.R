extract <- function(...) term_limits(suppressWarnings(fit_extraction(...)))

test_that("the paper's normal quadratic", {
  expect_close(
    extract(50, p = 0.2, method = "normal"), c(250, 195.229, 320.137)
  )
  wilson <- prop.test(31, 100, correct = FALSE)$conf.int
  expect_close(extract(31, N = 100, method = "normal"), c(0.31, wilson))
})

test_that("exact and Bayesian limits agree with a plain search", {
  n <- 0:3000
  for (catch in c(1, 3, 50)) {
    kept <- n[pbinom(catch, n, 0.2) > 0.025 & pbinom(catch - 1, n, 0.2) < 0.975]
    expect_close(extract(catch, p = 0.2)[-1], range(kept))
    posterior <- cumsum(prop.table(dbinom(catch, n, 0.2)))
    tails <- n[findInterval(c(0.025, 0.975), posterior) + 1]
    expect_close(extract(catch, p = 0.2, method = "bayes")[-1], tails)
    expect_close(extract(catch, N = 60)[-1], binom.test(catch, 60)$conf.int)
    expect_close(
      extract(catch, N = 60, method = "bayes")[-1],
      qbeta(c(0.025, 0.975), catch + 1, 61 - catch)
    )
  }
})

test_that("the exact interval covers at least as often as it says", {
  for (truth in c(5, 40, 400)) {
    limits <- extract(0:truth, p = 0.15)
    covers <- limits$conf.low <= truth & truth <= limits$conf.high
    expect_between(sum(dbinom(0:truth, truth, 0.15)[covers]), 0.95, 1)
    expect_close(sum(dbinom(0:truth, truth, 0.15) * limits$estimate), truth)
  }
})

test_that("nothing caught and everything caught get a status", {
  expect_warning(fit <- fit_extraction(c(0, 4, 9), N = 9), "2 of 3 sites")
  expect_identical(glance(fit)$status, c("no_catch", "ok", "boundary"))
  expect_close(extract(0, p = 0.2), c(0, 0, floor(log(0.025) / log(0.8))))
  expect_close(extract(7, p = 1), c(7, 7, 7))
  expect_match(printed(summary(fit)), "only an upper limit")
  expect_draws(plot(fit))
})

test_that("impossible input is refused", {
  expect_refusal(fit_extraction(5), "Give one of")
  expect_refusal(fit_extraction(5, 0.2, 10), "Give one of")
  expect_refusal(fit_extraction(5, p = 20), "must be a share")
  expect_refusal(
    fit_extraction(c(5, 12), N = 10), "row 2 (site 2) has 12 caught"
  )
  expect_refusal(fit_extraction(5.5, p = 0.2), "whole numbers")
})
