test_that("the tables have the documented columns", {
  fit <- fit_quietly(mixed_sites)
  expect_named(tidy(fit), c(
    "site", "term", "estimate", "std.error", "conf.low", "conf.high"
  ))
  expect_named(glance(fit), c(
    "site", "method", "status", "nobs", "statistic", "df", "p.value",
    "dispersion", "logLik", "AIC"
  ))
  expect_named(augment(fit), c(
    "site", "pass", "catch", "effort", ".fitted", ".resid", ".pearson"
  ))
  expect_identical(as.data.frame(fit), tidy(fit))
  expect_identical(glance(fit)$nobs, as.integer(rowSums(!is.na(mixed_sites))))
})

test_that("tidy() takes a level and a type", {
  fit <- fit_depletion(c(90, 60, 40), level = 0.5)
  expect_close(term_of(fit, conf.level = 0.95), c(270, 226.003, 391.267))
  joint <- term_of(fit, level = 0.95, type = "joint")
  expect_close(joint, c(270, 219.257, 460.670))
})
