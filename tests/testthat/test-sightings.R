worksheet <- function(...) fit_sightings("sighted", "day", 300, sightings, ...)

test_that("the reference values are met for the worksheet", {
  expect_close(coef(worksheet()), c(0.970598, -log(0.97059843), 0.410646))
  expect_close(coef(worksheet(method = "ml"))[-2], c(0.97029, 0.41183))
})

test_that("the likelihood, its errors and dispersion are those of glm()", {
  model <- glm(
    cbind(sighted, 300 - sighted) ~ day, quasibinomial("log"), sightings,
    control = list(epsilon = 1e-14)
  )
  alpha <- exp(coef(model)[[1]])
  fit <- worksheet(method = "ml")
  expect_close(coef(fit)[-1], c(-coef(model)[2], alpha))
  expect_close(glance(fit)$dispersion, summary(model)$dispersion)
  slopes <- rbind(c(0, coef(fit)[["S"]]), c(0, -1), c(alpha, 0))
  expect_close(vcov(fit), slopes %*% vcov(model) %*% t(slopes))
  expect_close(residuals(fit, "pearson"), residuals(model, "pearson"))
})

test_that("the regression is weighted lm()", {
  line <- lm(
    log(sighted / 300) ~ day, sightings,
    weights = sighted / (1 - sighted / 300)
  )
  fit <- worksheet(method = "loglinear")
  expect_close(coef(fit)[c("alpha", "S")], exp(coef(line)))
})

test_that("binomial limits are where the likelihood has fallen far enough", {
  log_lik <- function(loss, alpha) {
    oracle_sighting_log_lik(loss, alpha, sightings$sighted, sightings$day, 300)
  }
  fit <- worksheet(method = "ml", dispersion = 1)
  swapped <- function(alpha, loss) log_lik(loss, alpha)
  rises <- c(
    rise_at(confint(fit, "M"), log_lik, c(0.1, 0.9), logLik(fit)),
    rise_at(confint(fit, "alpha"), swapped, c(0, 0.1), logLik(fit))
  )
  expect_close(rises, rep(qchisq(0.95, 1), 4))
})

test_that("intervals cover under binomial counts and the paper's simulation", {
  withr::local_seed(47)
  runs <- expand.grid(day = 1:30, run = 1:1000)
  mean <- 0.8 * 20000 * exp(-0.02 * runs$day)
  runs$binomial <- rbinom(nrow(runs), 20000, mean / 20000)
  runs$schooling <- pmin(20000, rnorm(nrow(runs), mean, sqrt(mean * 0.2 * 600)))
  for (count in c("binomial", "schooling")) {
    for (method in c("partial", "ml", "loglinear")) {
      fit <- quietly(fit_sightings(count, day, 20000, runs, "run", method))
      expect_close(mean(term_of(fit, "M")$estimate), 0.02, 0.04)
      expect_close(mean(term_of(fit, "alpha")$estimate), 0.8, 0.03)
      expect_gte(coverage(term_of(fit, "M"), 0.02), 0.93)
      expect_gte(coverage(term_of(fit, "alpha"), 0.8), 0.93)
    }
  }
})

test_that("the partial estimates spread as in the paper's simulation", {
  withr::local_seed(48)
  runs <- expand.grid(day = 1:30, run = 1:1000)
  mean <- 0.8 * 20000 * exp(-0.02 * runs$day)
  runs$seen <- pmin(20000, rnorm(nrow(runs), mean, sqrt(mean * 0.2 * 600)))
  fit <- fit_sightings(seen, day, 20000, runs, "run")
  spread <- function(term) sd(term_of(fit, term)$estimate)
  expect_close(c(spread("M"), spread("alpha")), c(0.0021, 0.028), 0.07)
})

test_that("weak surveys get their status, by every method", {
  for (method in c("partial", "ml", "loglinear")) {
    fit <- function(count, time = seq_along(count)) {
      quietly(fit_sightings(count, time, 100, method = method))
    }
    fits <- list(
      no_decline = fit(c(50, 60, 70)), boundary = fit(c(95, 60, 38, 25)),
      too_few = fit(c(50, 30)), too_few = fit(c(50, 30), c(2, 2)),
      no_catch = fit(c(0, 0, 0)), unbounded = fit(c(9, 0, 0), 0:2)
    )
    statuses <- vapply(fits, function(x) glance(x)$status, "")
    expect_identical(unname(statuses), names(fits))
    expect_identical(coef(fits$no_decline)[1:2], c(S = 1, M = 0))
    expect_identical(coef(fits$boundary)[["alpha"]], 1)
    expect_close(coef(fits$too_few)[c("S", "alpha")], c(0.6, 0.5 / 0.6))
    expect_between(confint(fits$unbounded, "M")[1], 0.1, 3)
    for (each in fits) {
      expect_match(printed(summary(each)), "! ")
    }
  }
})

test_that("a coverage above 1 hands the other methods to the likelihood", {
  fit <- function(method) {
    quietly(fit_sightings(c(120, 60, 30, 14), 6:9 * 5, 1000, method = method))
  }
  expect_identical(tidy(fit("partial")), tidy(fit("ml")))
  expect_identical(tidy(fit("loglinear")), tidy(fit("ml")))
})

test_that("dates, a missed survey and another unit of time are understood", {
  release <- as.Date("2020-06-01")
  fit <- fit_sightings(
    c(sightings$sighted, NA), release + c(sightings$day, 12), 300,
    release_date = release, per = 7
  )
  expect_close(coef(fit)["S"], 0.97059843^7)
  expect_match(printed(fit), "Without a count: 1 survey.*per 7 days")
})

test_that("a count above the number released is refused", {
  expect_refusal(fit_sightings(c(90, 301), 1:2, 300), "row 2 is 301")
  expect_refusal(fit_sightings(c(90, 30), 1:2), "`released` is missing")
  expect_refusal(fit_sightings(c(90, 30), 1:3, 300), "`time` has 3 values")
})
