test_that("the tables have the documented columns", {
  fit <- fit_quietly(mixed_sites)
  expect_named(tidy(fit), c(
    "site", "term", "estimate", "std.error", "conf.low", "conf.high"
  ))
  expect_named(glance(fit), c(
    "site", "method", "status", "nobs", "statistic", "df", "p.value",
    "dispersion", "logLik", "AIC", "npar", "conf.method"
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

test_that("tidy() takes broom's conf.int, and a number there is the level", {
  fit <- fit_depletion(c(90, 60, 40))
  expect_identical(tidy(fit, TRUE), tidy(fit))
  expect_identical(tidy(fit, conf.int = TRUE), tidy(fit))
  expect_identical(tidy(fit, TRUE, 0.8), tidy(fit, 0.8))
  expect_identical(tidy(fit, TRUE, conf.level = 0.8), tidy(fit, level = 0.8))
  expect_identical(tidy(fit, FALSE), tidy(fit)[1:3])
})

test_that("a misspelt argument warns, and R's own do not", {
  fit <- fit_depletion(c(90, 60, 40), method = "ml")
  for (method in c(tidy, glance, as.data.frame, summary, coef, vcov, logLik)) {
    expect_warning(
      method(fit, conf.lvl = 0.9), "`conf.lvl`", class = "saiho_warning"
    )
  }
  expect_silent(list(data.frame(fit), BIC(fit), vcov(fit, complete = FALSE)))
})

test_that("augment() gives the user's data back, in its order", {
  long <- data.frame(pass = c(3, 1, 4, 2), n = c(40, 90, NA, 60), note = "x")
  found <- augment(fit_depletion(n, 1, long, pass = pass), data = long)
  expect_identical(found[1:3], long)
  expect_equal(found$.fitted, long$n)
  wide <- data.frame(p1 = c(90, 100), p2 = c(60, 40), p3 = c(40, NA))
  found <- augment(fit_depletion(p1:p3, data = wide), wide)
  expect_equal(found$.fitted_p2, wide$p2)
  expect_refusal(augment(fit_depletion(p1:p3, 1, wide), wide[2:1, ]), "order")
  river <- data.frame(year = c(3, 1, 2), run = c(30, NA, 20))
  fit <- fit_returns(run, year, c("4" = 1), data = river, method = "lag")
  expect_equal(augment(fit, river)$.fitted, river$run)
  expect_refusal(augment(fit, river[1:2, ]), "has 2 rows")
  expect_refusal(augment(fit_cjs(jolly, ~1, ~1), river), "one to one")
})
