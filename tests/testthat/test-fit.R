test_that("a fit is plain data", {
  types <- rapply(unclass(fit_quietly(mixed_sites)), typeof)
  plain <- c("logical", "integer", "double", "character", "NULL")
  expect_identical(setdiff(types, plain), character())
})

test_that("a fit stored in format 1 still opens whole", {
  fit <- readRDS(test_path("fixtures", "depletion-format-1.rds"))
  expect_identical(fit$format, 1L)
  expect_close(term_of(fit)[1, ], c(903.265, 827.063, 1021.48))
  expect_close(confint(fit, "darter:N", type = "joint"), c(812.284, 1061.29))
  expect_match(printed(summary(fit)), "darter 903 827 to 1021")
  expect_close(range(confidence_region(fit)$N), c(15.3, 1061.29), 1e-4)
  for (type in c("estimates", "region", "scatter", "profile", "residuals")) {
    expect_draws(plot(fit, type = type))
  }
})

test_that("closed-population fits and plans in format 1 still open whole", {
  saved <- readRDS(test_path("fixtures", "closed-format-1.rds"))
  expect_close(confint(saved$extraction, type = "normal"), c(195.229, 320.137))
  expect_close(coef(saved$petersen), 322 * 413 / 46 - 1)
  expect_close(coef(saved$schnabel), 3280.43)
  expect_identical(tidy(saved$plan)$passes, c(2, 3, 4))
  for (x in saved) {
    expect_match(printed(summary(x)), "95% interval")
    expect_draws(plot(x))
  }
})

test_that("a fit from a newer format is refused, not misread", {
  fit <- fit_depletion(c(100, 40))
  fit$format <- fit_format + 1L
  for (method in list(print, tidy, glance, coef, plot, predict)) {
    expect_refusal(method(fit), "by a newer saiho")
  }
})

test_that("keeping some groups equals fitting only those", {
  kept <- keep_groups(fit_quietly(mixed_sites), c(1, 4, 7))
  alone <- fit_quietly(mixed_sites[c(1, 4, 7), ])
  for (method in list(tidy, glance, augment, vcov)) {
    expect_identical(method(kept), method(alone))
  }
})

test_that("estimates are named by their occasion or brood, if they have one", {
  fit <- fit_depletion(c(100, 40))
  fit$estimates <- cbind(fit$estimates[1], at = c(2L, NA), fit$estimates[-1])
  expect_named(coef(fit), c("N[2]", "p"))
})
