test_that("the region of F and M is a closed curve on the threshold", {
  fit <- fit_mortality(count, NULL, to, 2000, effort, data = closed_season)
  region <- confidence_region(fit, level = 0.9)
  expect_named(region, c("level", "piece", "F", "M", "unbounded"))
  expect_identical(region[1, ], `rownames<-`(region[nrow(region), ], 1L))
  log_lik <- mapply(function(fishing, natural) {
    chances <- with(
      closed_season, oracle_catch_chances(fishing, natural, to, effort)
    )
    oracle_recovery_log_lik(closed_season$count, chances, 2000)
  }, region$F, region$M)
  expect_lt(max(abs(2 * (c(logLik(fit)) - log_lik) - qchisq(0.9, 2))), 1e-6)
  same_threshold <- confint(fit, c("F", "M"), level = pchisq(qchisq(0.9, 2), 1))
  expect_close(rbind(range(region$F), range(region$M)), same_threshold, 1e-3)
})

test_that("so is that of S and alpha", {
  fit <- fit_sightings(sighted, day, 300, sightings, NULL, "ml", dispersion = 1)
  region <- confidence_region(fit)
  log_lik <- mapply(
    oracle_sighting_log_lik, -log(region$S), region$alpha,
    MoreArgs = list(sightings$sighted, sightings$day, 300)
  )
  expect_gt(nrow(region), 100)
  expect_lt(max(abs(2 * (c(logLik(fit)) - log_lik) - qchisq(0.95, 2))), 1e-6)
})

test_that("a region stops at M = 0, and is open if Z has no limit", {
  at_zero <- quietly(fit_mortality(c(300, 260, 200), released = 1000))
  expect_lt(min(confidence_region(at_zero)$M), 1e-6)
  at_once <- quietly(fit_mortality(c(9, 0, 0), released = 100))
  expect_identical(unique(confidence_region(at_once)$unbounded), TRUE)
})

test_that("a region that does not exist is refused", {
  expect_refusal(
    confidence_region(fit_mortality(c(9, 4, 2))), "needs `released`"
  )
  fit <- fit_mortality(c(9, 4, 2), released = 100)
  expect_refusal(confidence_region(fit, grid = 9), "only for a fit by")
  expect_refusal(confidence_region(fit_cjs(jolly, ~1, ~1)), "no traced region")
})

test_that("fits stored in format 1 still open whole", {
  stored <- readRDS(test_path("fixtures", "decay-format-1.rds"))
  expect_close(coef(stored$closed)["F"], 0.00414478)
  expect_close(coef(stored$times)["F"], 0.00307928)
  expect_close(coef(stored$sightings)["S"], 0.970598)
  for (fit in stored) {
    expect_match(printed(summary(fit)), "Observed and fitted")
    expect_true(all(confint(fit, level = 0.5)[, 1] > confint(fit)[, 1]))
    expect_gt(nrow(predict(fit)), 0)
    expect_draws(plot(fit))
    expect_draws(plot(fit, type = "region"))
  }
})

test_that("the covariance of every rate follows from the likelihood in R", {
  counts <- unequal_intervals$count
  fit <- fit_mortality(count, NULL, to, 900, data = unequal_intervals,
                       dispersion = 3) |> quietly()
  log_lik <- function(x) {
    chances <- oracle_catch_chances(x[1], x[2], unequal_intervals$to)
    oracle_recovery_log_lik(counts, chances, 900)
  }
  at <- coef(fit)[c("F", "M")]
  terms <- function(x) c(sum(x), exp(-sum(x)), x)
  expect_close(
    vcov(fit), oracle_delta(terms, at, 3 * oracle_covariance(log_lik, at)), 1e-3
  )
})

test_that("the covariance of the sightings' terms is that of glm()", {
  fit <- fit_sightings(sighted, day, 300, sightings, NULL, "ml") |> quietly()
  model <- glm(
    cbind(sighted, 300 - sighted) ~ day, quasibinomial("log"), sightings,
    control = list(epsilon = 1e-14)
  )
  terms <- function(x) c(exp(x[2]), -x[2], exp(x[1]))
  expect_close(vcov(fit), oracle_delta(terms, coef(model), vcov(model)), 1e-4)
  expect_close(residuals(fit, "pearson"), residuals(model, "pearson"), 1e-4)
})
