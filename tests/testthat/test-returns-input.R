by_lag <- function(...) fit_returns(..., method = "lag")
runs <- c(500, 700, 600)

test_that("percentages and near misses are rescaled, with a message", {
  solved <- function(shares) fit_returns(runs, 1:3, shares, method = "gauss")
  expected <- coef(solved(c("3" = 0.4, "4" = 0.6)))
  for (total in c(100, 0.99)) {
    expect_message(
      fit <- solved(total * c(age_4 = 0.6, age_3 = 0.4)), "rescaled to 1",
      class = "saiho_message"
    )
    expect_equal(coef(fit), expected)
  }
  expect_message(by_lag(runs, 1:3), "Otsuchi River's chum")
})

test_that("fish aged can be columns, or a table of the years aged", {
  table <- data.frame(
    runs, year = 1:3, age_3 = c(NA, 10, 30), age_4 = c(NA, 40, 20)
  )
  fit <- function(ages) {
    coef(
      fit_returns(runs, year, NULL, NULL, ages, table, method = "composition")
    )
  }
  expected <- fit(c("age_3", "age_4"))
  expect_close(expected, c(560, 140 + 240, 360))
  expect_identical(fit(table[3:2, -1]), expected)
  expect_identical(
    fit(rbind("2" = c("3" = 10, "4" = 40), "3" = c(30, 20))), expected
  )
  named <- data.frame(
    age_3 = c(30, 10, NA), age_4 = c(20, 40, NA), row.names = 3:1
  )
  expect_identical(fit(named), expected)
  expect_message(fit(cbind("3" = c(5, 5, NA), "4" = 5)), "taken as 0")
})

test_that("a sheet of ages is matched by river and year", {
  rivers <- data.frame(river = rep(c("a", "b"), each = 3), year = 1:3, runs)
  sheet <- data.frame(
    river = c("b", "a"), year = 2, age_3 = c(1, 3), age_4 = c(3, 1)
  )
  fit <- fit_returns(
    runs, year, NULL, NULL, sheet, rivers, "river", "composition"
  )
  expect_close(coef(fit), 700 * c(1, 3, 3, 1) / 4)
})

test_that("input that cannot be true is refused", {
  aged <- function(...) by_lag(runs, 1:3, chum, ages = cbind(...))
  expect_snapshot(error = TRUE, {
    by_lag(runs, c(1, 2, 2), chum)
    by_lag(runs, 1:3, c("3" = 0.4, "4" = 0.4))
    by_lag(runs, 1:3, c(0.4, 0.6))
    fit_returns(runs, c(1, 2, 4), chum, method = "gauss")
    aged("3" = c(0.4, 0.5, 0.3), "4" = c(0.6, 0.5, 0.7))
    aged("3" = c(400, 5, 5), "4" = 200)
    aged("3" = 1:2, "4" = 1:2)
    fit_returns(runs, 1:3, chum, method = "composition")
  })
  expect_refusal(by_lag(runs, c(1, 2, 2000), chum), "within 300 years")
  expect_refusal(
    by_lag(runs, 1:3, chum, outside = c("3" = 9)), "`outside` must be"
  )
  expect_refusal(
    fit_returns(1:9, 1:9, chum, method = "gauss", outside = c("5" = 1)),
    "year 5"
  )
})

test_that("the lag rule bridges a gap with an unknown brood", {
  fit <- by_lag(runs, c(5, 6, 8), chum)
  expect_identical(returned(fit), c(500, 700, NA, 600))
  expect_identical(tidy(fit)$note[3], "unknown")
})
