hours <- c(2, 4, 3, 3, 3, 4, 5, 4, 4, 4, 4, 4, 5)
by_hours <- fit_cjs(jolly, ~1, ~hours)

two_groups <- withr::with_seed(
  34, draw_studies(2, c(300, 60, 60, 60), 0.7, 0.5)
)$study

test_that("a covariate can come from a table, or skip an unused occasion", {
  later <- hours[-1]
  table <- data.frame(effort = replace(hours, 1, NA))
  expect_equal(coef(fit_cjs(jolly, ~1, ~later)), coef(by_hours))
  expect_equal(coef(fit_cjs(jolly, ~1, ~effort, table)), coef(by_hours))
})

test_that("a covariate's unit and origin do not matter", {
  offset <- 1e5
  fit <- fit_cjs(jolly, ~1, ~ I(3600 * hours + offset))
  expect_equal(confint(fit), confint(by_hours), tolerance = 1e-5)
})

test_that("each group can have covariates of its own", {
  table <- data.frame(run = rep(2:1, each = 4), x = c(1, 1, 2, 3, 1, 3, 2, 1))
  p <- by_occasion(fit_cjs(two_groups, ~1, ~x, table), "p")
  expect_identical(p[2:4], p[8:6])
  expect_refusal(fit_cjs(two_groups, ~1, ~x, table[-1, ]), "has 3 (run 2)")
})

test_that("freeing every group equals fitting them apart", {
  joint <- quietly(fit_cjs(two_groups, ~ group * time, ~run))
  apart <- lapply(split(as.data.frame(two_groups), ~run), function(fish) {
    quietly(fit_cjs(recaptures_from_histories(ch, freq, fish), ~time, ~1))
  })
  expect_close(AIC(joint), sum(vapply(apart, AIC, 0)), 1e-9)
  expect_equal(
    tidy(joint)[-1], do.call(rbind, lapply(apart, tidy)),
    tolerance = 1e-5, ignore_attr = TRUE
  )
})

test_that("terms that repeat each other count once, and have no effect shown", {
  fit <- quietly(fit_cjs(jolly, ~1, ~ hours + I(2 * hours)))
  expect_close(AIC(fit), AIC(by_hours), 1e-9)
  lost <- is.na(summary(fit)$coefficients$estimate)
  expect_identical(lost, c(FALSE, FALSE, TRUE, TRUE))
})

test_that("a formula that cannot be used says why", {
  gap <- replace(hours, 4, NA)
  expect_refusal(fit_cjs(jolly, "constant"), "one-sided formula")
  expect_refusal(fit_cjs(jolly, ~ offset(hours)), "without offsets")
  expect_refusal(fit_cjs(jolly, ~sex), "It can use \"time\" and \"Time\"")
  expect_refusal(fit_cjs(jolly, ~gap), "occasion 4 is NA")
  expect_refusal(fit_cjs(jolly, ~ log(hours - 2)), "finite terms")
  expect_refusal(fit_cjs(jolly, ~ nowhere(hours)), "Cannot use `survival`")
  expect_refusal(
    fit_cjs(jolly, covariates = data.frame(time = hours)), "two meanings"
  )
  expect_refusal(fit_jolly_seber(two_groups, "ml", survival = ~run), "\"run\"")
  backwards <- data.frame(occasion = 13:1, x = hours)
  expect_refusal(fit_cjs(jolly, ~x, ~1, backwards), "occasions in order")
  long <- recaptures_from_histories(strrep("1", 300))
  expect_refusal(fit_cjs(long), "598 parameters")
})

test_that("a term that the model does not implement is refused", {
  formulas <- c(
    ~ (1 | hours), ~ time + (hours || time), ~ 1 | hours, ~ s(hours),
    ~ hours:strata(time), ~ stats::offset(hours), ~ Error(time)
  )
  for (formula in formulas) {
    expect_refusal(fit_cjs(jolly, ~1, formula), "must be a formula without")
    expect_refusal(fit_jolly_seber(jolly, "ml", survival = formula), "without")
  }
  either <- fit_cjs(jolly, ~1, ~ I(hours < 3 | hours > 4))
  expect_identical(glance(either)$npar, 3L)
})
