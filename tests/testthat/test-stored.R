test_that("a fit in format 1 keeps its own rule for the dispersion", {
  saved <- readRDS(test_path("fixtures", "corrected-format-1.rds"))
  for (case in saved$fits) {
    expect_identical(tidy(case$fit), case$tidy)
    expect_equal(confint(case$fit, level = 0.6), case$at_60, tolerance = 1e-6)
    expect_match(printed(summary(case$fit)), "95% interval")
    expect_draws(plot(case$fit))
  }
})

test_that("a study in format 1 is fitted as a new one would be", {
  study <- readRDS(test_path("fixtures", "corrected-format-1.rds"))$study
  expect_message(fit <- fit_cjs(study, ~site, ~site), "not fished")
  expect_close(by_occasion(fit, "phi")[1], 0.8)
})

test_that("a fit in format 2 keeps its numbers, at any level", {
  saved <- readRDS(test_path("fixtures", "corrected-format-2.rds"))
  for (case in saved) {
    expect_identical(case$fit$format, 2L)
    expect_identical(tidy(case$fit), case$tidy)
    expect_identical(glance(case$fit), case$glance)
    # Shared catchability draws such limits afresh, under its old model.
    tolerance <- if (is.null(case$total)) 1e-6 else 0.06
    expect_equal(
      confint(case$fit, level = 0.6), case$at_60, tolerance = tolerance
    )
    expect_match(printed(summary(case$fit)), "95% interval")
    expect_draws(plot(case$fit))
  }
  expect_close(
    predict(saved$unequal$fit, data.frame(effort = 10)), saved$unequal$predicted
  )
})

test_that("shared catchability in format 2 keeps its totals and effects", {
  old <- readRDS(test_path("fixtures", "corrected-format-2.rds"))$sites
  total <- total_abundance(old$fit, by = "bank")[1:4, ]
  expect_close(total$estimate, old$total$estimate)
  expect_close(total[5:6], old$total[5:6], 0.2)
  expect_equal(tidy(old$fit, component = "coefficients"), old$coefficients)
  new <- predict(old$fit, data.frame(depth = 45), interval = "prediction")
  expect_close(new[1], old$predicted[1])
  expect_close(new, old$predicted, 0.2)
  for (type in c("catchability", "shrinkage", "residuals")) {
    expect_draws(plot(old$fit, type))
  }
})
