test_that("print names the classical method that the data amount to", {
  fits <- list(
    Paulik = fit_mortality(c(90, 50, 31)),
    Kulldorff = fit_mortality(count, to = to, data = unequal_intervals),
    Kitahara = fit_mortality(
      count, NULL, to, 2000, effort, data = closed_season
    ),
    Gulland = fit_mortality_times(days_at_large),
    Tanaka = fit_mortality_times(days_at_large, duration = 60)
  )
  for (name in names(fits)) {
    expect_match(printed(fits[[name]]), paste0(name, "'s method"))
  }
  expect_snapshot(fits$Kitahara)
})

expect_weak <- function(fit, status, words) {
  fit <- suppressWarnings(fit, classes = "saiho_warning")
  testthat::expect_identical(glance(fit)$status, status)
  testthat::expect_match(printed(summary(fit)), words)
  fit
}

test_that("recoveries that break the existence condition have no decline", {
  for (count in list(c(5, 5, 5), c(5, 8, 12))) {
    fit <- expect_weak(
      fit_mortality(count), "no_decline", "only an upper limit"
    )
    expect_identical(coef(fit), c(Z = 0, s = 1))
    expect_between(confint(fit, "Z")[2], 0.1, 1)
  }
  # Equation 2.27 puts the edge at a mean midpoint of half the watch.
  status <- function(count) {
    glance(quietly(fit_mortality(count, to = c(1, 4))))$status
  }
  expect_identical(
    c(status(c(10, 30)), status(c(11, 30))), c("no_decline", "ok")
  )
  expect_weak(
    fit_mortality_times(c(20, 40), duration = 60), "no_decline", "not"
  )
})

test_that("no recoveries, one, or all at once give what bounds there are", {
  bound <- format_number(1 - 0.05^(1 / 100))
  none <- expect_weak(fit_mortality(c(0, 0), released = 100), "no_catch", bound)
  expect_identical(coef(none)[c("Z", "F")], c(Z = NA, F = 0))
  one <- expect_weak(fit_mortality_times(4), "too_few", "One recovery")
  expect_close(coef(one)["Z"], 1 / 4)
  first <- expect_weak(fit_mortality(c(9, 0, 0)), "unbounded", "first interval")
  expect_identical(coef(first), c(Z = Inf, s = 0))
  s <- confint(first, "s")[2]
  expect_close(2 * 9 * log(1 + s + s^2), qchisq(0.95, 1))
  expect_weak(fit_mortality_times(numeric(), released = 100), "no_catch", bound)
  expect_weak(fit_mortality(7, released = 100), "too_few", "Too few intervals")
  expect_weak(fit_mortality_times(c(0, 0)), "unbounded", "too soon")
})

test_that("M stops at 0, and says so", {
  count <- c(300, 260, 200)
  fit <- expect_weak(
    fit_mortality(count, released = 1000), "boundary", "below 0"
  )
  log_lik <- function(x) {
    oracle_recovery_log_lik(count, oracle_catch_chances(x, 0, 1:3), 1000)
  }
  fishing <- optimize(log_lik, c(0.1, 1), maximum = TRUE, tol = 1e-10)$maximum
  expect_close(coef(fit)[c("Z", "F", "M")], c(fishing, fishing, 0))
  expect_gt(confint(fit, "M")[2], 0)
  strained <- quietly(fit_mortality(c(150, 90, 45, 24), 5:8, released = 1000))
  expect_gt(glance(strained)$statistic, sum(residuals(strained, "pearson")^2))
  expect_identical(glance(strained)$dispersion, 1)
})

test_that("an effort in boats is said to give rates for one boat", {
  fit <- fit_mortality(c(210, 131, 90), released = 2000, effort = c(12, 10, 9))
  expect_match(printed(fit), "at an effort of 1.*Divide `effort` by its mean")
})
