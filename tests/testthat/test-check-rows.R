refusal_of <- function(code) {
  testthat::expect_error(code, class = "saiho_error_data")
}

test_that("an error names ten rows, counts the rest and carries them all", {
  catch <- replace(rep(5, 40), seq(2, 30, 2), -(1:15))
  error <- refusal_of(fit_depletion(catch))
  expect_identical(error$rows, seq(2L, 30L, 2L))
  expect_refusal(fit_depletion(catch), "row 2 is -1")
  expect_refusal(fit_depletion(catch), "row 18: -9; row 20: -10; and 5 more.")
})

test_that("one run finds the faults of different rules and columns", {
  error <- refusal_of(fit_petersen(c(50, 40, -1, NA), c(30, 2.5, 30, 30), 1))
  expect_identical(error$rows, 2:4)
  error <- refusal_of(fit_petersen(c(50, 4, 60, 60), 30, c(35, 9, 3, 31)))
  expect_identical(error$rows, c(1L, 2L, 4L))
  error <- refusal_of(recaptures_from_histories(c("110", "000", "1x1", "10")))
  expect_identical(error$rows, 2:4)
})

test_that("rows are the user's own, however the data are sorted or shaped", {
  rows_of <- function(code) refusal_of(code)$rows
  d <- data.frame(
    site = c("b", "a", "b", "a", "b", "a"), pass = c(3, 3, 2, 2, 1, 1),
    n = c(5, 6, NA, NA, 20, 30), m = c(9, 9, 0, 0, 0, 0)
  )
  expect_identical(rows_of(fit_depletion(n, 1, d, "site", pass)), 3:4)
  expect_identical(rows_of(fit_depletion(m, 1, d, "site", m)), 5:6)
  expect_identical(rows_of(fit_depletion(rbind(3:1, c(9, 4, -1)))), 2L)
  d$n[3:4] <- 10
  expect_identical(
    rows_of(fit_schnabel(n, m, data = d, by = "site", occasion = pass)), 1:2
  )
  expect_identical(
    rows_of(fit_mortality(1:3, c(0, 5, 9), c(5, 4, 8))), 2:3
  )
  expect_identical(rows_of(recaptures_from_log(
    c("a", "b", "a", "b"), c(1, 1, 2, 2), c(FALSE, FALSE, TRUE, TRUE)
  )), 3:4)
})

test_that("a date is printed as a date", {
  day <- as.Date("2020-04-01")
  expect_refusal(
    fit_mortality(2:1, release_date = day + 0:1), "row 2 is 2020-04-02"
  )
  expect_refusal(
    fit_mortality_times(day + c(1, 9), duration = 5, release_date = day),
    "row 2 is 2020-04-10"
  )
  expect_refusal(
    fit_mortality(2:1, day + c(0, 9), day + c(9, 4), release_date = day),
    "from 2020-04-10 to 2020-04-05"
  )
})
