# Data that are true but weak get an answer, a status and one warning.

all_methods <- c("chisq", "ml", "leslie", "delury")

test_that("no catch is N = 0 with no upper limit", {
  for (method in all_methods) {
    fit <- fit_quietly(c(0, 0, 0), method = method)
    expect_identical(glance(fit)$status, "no_catch")
    expect_close(term_of(fit), c(0, 0, Inf))
  }
})

test_that("no decline is N = Inf with a finite lower limit", {
  for (catch in list(c(100, 75, 240), c(5, 5, 5))) {
    fit <- fit_quietly(catch)
    expect_identical(glance(fit)$status, "no_decline")
    expect_identical(coef(fit), c(N = Inf, p = 0))
    expect_between(term_of(fit)$conf.low, sum(catch), 10 * sum(catch))
    expect_identical(term_of(fit)$conf.high, Inf)
  }
})

test_that("a series that fits every N equally well is given no estimate", {
  # With the best p, Y for 0, r, 0, 0 is 2 r whatever N is.
  for (caught in c(1, 2, 8)) {
    fit <- fit_quietly(c(0, caught, 0, 0))
    expect_close(glance(fit)$statistic, 2 * caught)
    expect_close(term_of(fit), c(Inf, caught, Inf))
  }
})

test_that("a fished-out site is an estimate on the boundary", {
  for (method in c("chisq", "ml")) {
    for (catch in list(c(4, 2, 0), c(12, 0, 0))) {
      fit <- fit_quietly(catch, method = method)
      expect_identical(glance(fit)$status, "boundary")
      expect_close(term_of(fit)[1:2], rep(sum(catch), 2), 0)
      expect_gte(term_of(fit)$conf.high, sum(catch))
      expect_identical(tidy(fit)$std.error, c(NA_real_, NA_real_))
    }
  }
})

test_that("the limits for 12, 0, 0 follow from algebra", {
  # With N = 12 only the first pass counts: Y = 12 (1 - p) / p, and the
  # likelihood is p^12.
  threshold <- qchisq(0.95, 1)
  chisq <- fit_quietly(c(12, 0, 0))
  expect_close(term_of(chisq, "p"), c(1, 12 / (12 + threshold), 1))
  ml <- fit_quietly(c(12, 0, 0), method = "ml")
  expect_close(term_of(ml, "p"), c(1, exp(-threshold / 24), 1))
  survey <- list(catch = c(12, 0, 0), effort = 1)
  at_limit <- function(p) oracle_chisq(term_of(chisq)$conf.high, p, survey)
  expect_close(oracle_minimum(at_limit, c(0.01, 1))$value, threshold)
})

test_that("one pass is too few, and says only that N is at least the catch", {
  for (method in all_methods) {
    fit <- fit_quietly(37, method = method)
    expect_identical(glance(fit)$status, "too_few")
    expect_identical(unname(unlist(term_of(fit))), c(NA, 37, Inf))
  }
})

test_that("two passes are too few wherever scatter must be estimated", {
  fits <- list(
    fit_quietly(c(100, 40), method = "leslie"),
    fit_quietly(c(100, 40), dispersion = "estimate")
  )
  for (fit in fits) {
    expect_identical(glance(fit)$status, "too_few")
    expect_close(term_of(fit), c(100^2 / 60, 140, Inf))
  }
})

test_that("a rising series never gives a negative N by regression", {
  for (method in c("leslie", "delury")) {
    for (catch in list(c(100, 75, 240), c(10, 20, 30, 40), c(5, 5, 5))) {
      fit <- fit_quietly(catch, method = method)
      expect_identical(glance(fit)$status, "no_decline")
      expect_identical(coef(fit), c(N = Inf, p = 0))
      expect_between(term_of(fit)$conf.low, sum(catch), 1e6)
    }
  }
})

test_that("a regression is not allowed below the catch in hand", {
  survey <- data.frame(catch = c(100, 30, 2, 1), effort = 1)
  b <- coef(oracle_line(survey, "delury"))
  expect_lt(-exp(b[[1]]) / b[[2]], 133)
  fit <- fit_quietly(survey$catch, method = "delury")
  expect_identical(glance(fit)$status, "boundary")
  expect_close(term_of(fit)[1:2], c(133, 133), 0)
})

test_that("a zero under the log regression names its pass and a way out", {
  expect_warning(
    fit <- fit_depletion(c(30, 12, 0, 2), method = "delury"),
    "pass 3.*method = \"chisq\"",
    class = "saiho_warning"
  )
  expect_identical(glance(fit)$status, "zero_catch")
  expect_identical(coef(fit), c(N = NA_real_, p = NA_real_))
})

test_that("an interval that shrinks to a point is not called ok", {
  expect_identical(status_of(c(90, 60, 40), method = "leslie"), "no_scatter")
  expect_identical(status_of(c(9, 6, 4) / 10), "no_scatter")
})

test_that("a decline that could be chance is unbounded", {
  fit <- fit_quietly(c(20, 17, 15))
  expect_identical(glance(fit)$status, "unbounded")
  expect_true(is.finite(coef(fit)[["N"]]))
  expect_identical(term_of(fit)$conf.high, Inf)
})

test_that("weak sites raise one warning, and leave the others as they are", {
  seen <- conditions_of(fit <- fit_depletion(mixed_sites))
  expect_length(seen, 1)
  expect_s3_class(seen[[1]], "saiho_warning")
  expect_match(conditionMessage(seen[[1]]), "7 of 8 sites")
  expect_identical(glance(fit)$status, c(
    "ok", "no_catch", "no_decline", "boundary", "too_few", "unbounded",
    "poor_fit", "too_few"
  ))
  expect_close(term_of(fit)[1, ], term_of(fit_depletion(c(90, 55, 42))), 0)
})

test_that("catches that fail Seber's condition have no finite estimate", {
  grid <- as.matrix(expand.grid(0:6, 0:6, 0:6, c(NA, 0, 3)))
  catches <- unname(rbind(grid[rowSums(grid, TRUE) > 0, ], c(30, 33, 30, NA)))
  passes <- rowSums(!is.na(catches))
  seber <- rowSums((passes + 1 - 2 * col(catches)) * catches, na.rm = TRUE)
  fit <- fit_quietly(catches)
  expect_identical(unique(glance(fit)$status[seber <= 0]), "no_decline")
  expect_identical(unique(unlist(term_of(fit)[seber <= 0, -2])), Inf)
  expect_identical(status_of(c(31, 33, 30)), "unbounded")
})

test_that("the condition goes by effort, and allows for deaths", {
  expect_identical(status_of(c(30, 66, 63), c(1, 2, 2)), "no_decline")
  expect_identical(status_of(c(30, 33, 30), c(1, 2, 3)), "ok")
  expect_identical(status_of(c(30, 66, 30), c(1, 2, 1)), "no_decline")
  expect_identical(status_of(c(40, 22, 10), mortality = log(2)), "no_decline")
})
