# What must hold for any data, however thin.

for (method in c("chisq", "ml", "leslie", "delury")) {
  test_that(paste("limits by", method, "nest, and never undercut the catch"), {
    withr::local_seed(6)
    catches <- ragged_sites()
    for (effort in list(1, c(2, 1, 3, 1.5, 2))) {
      fit <- fit_quietly(catches, effort, method = method)
      narrow <- tidy(fit, conf.level = 0.5)
      wide <- tidy(fit)
      joint <- tidy(fit, type = "joint")
      low <- cbind(joint$conf.low, wide$conf.low, narrow$conf.low)
      high <- cbind(narrow$conf.high, wide$conf.high, joint$conf.high)
      chain <- cbind(low, wide$estimate, high)[!is.na(wide$estimate), ]
      expect_true(all(chain[, -7] <= chain[, -1] * (1 + 1e-9)))
      caught <- rowSums(catches, na.rm = TRUE)
      expect_true(all(term_of(fit)$conf.low >= caught * (1 - 1e-12)))
      numbers <- Filter(is.double, c(wide, glance(fit), augment(fit)))
      expect_false(any(is.nan(unlist(numbers))))
    }
  })

  test_that(paste("a grouped fit by", method, "equals the separate fits"), {
    withr::local_seed(7)
    catches <- ragged_sites()[sample(516, 25), ]
    together <- fit_quietly(catches, method = method)
    apart <- apply(catches, 1, function(x) fit_quietly(x, method = method))
    for (table in list(tidy, glance, augment)) {
      stacked <- do.call(rbind, lapply(apart, table))
      expect_identical(table(together)[-1], stacked)
    }
  })

  test_that(paste("the unit of effort only rescales p, by", method), {
    fit <- function(unit) {
      tidy(fit_quietly(catch, effort * unit, crab, method = method))[-1]
    }
    for (unit in c(1e-9, 60, 1e9)) {
      expect_close(fit(unit), fit(1) / c(1, unit), 1e-7)
    }
  })
}

test_that("the shortcuts for equal efforts agree with the general search", {
  withr::local_seed(18)
  catches <- ragged_sites()
  for (method in c("chisq", "ml")) {
    limits <- function(effort) {
      confint(fit_quietly(catches, effort, method = method, dispersion = 1))
    }
    equal <- limits(1)
    known <- !is.na(equal)
    expect_close(limits(c(1 - 1e-15, 1, 1, 1, 1))[known], equal[known], 1e-6)
  }
})

test_that("the lowest of several minima is found", {
  withr::local_seed(8)
  for (spread in rep(c(1, 100), 30)) {
    catch <- rpois(6, 20^runif(6, -1, 1)) + sample(0:5 == 0)
    survey <- data.frame(catch, effort = spread^runif(6))
    fit <- fit_quietly(survey$catch, survey$effort, dispersion = 1)
    floor <- vapply(sum(survey$catch) + 10^seq(-3, 4, 0.25), function(n) {
      chances <- c(1e-6, 1) / max(survey$effort)
      oracle_minimum(function(p) oracle_chisq(n, p, survey), chances)$value
    }, 0)
    expect_lte(glance(fit)$statistic, min(floor) + 1e-8)
  }
})

test_that("another level gives what a fit at that level does", {
  for (method in c("chisq", "ml", "leslie", "delury")) {
    fit <- function(...) fit_quietly(catch, effort, bass, method = method, ...)
    expect_identical(confint(fit(), level = 0.8), confint(fit(level = 0.8)))
  }
})
