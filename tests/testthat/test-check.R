test_that("a level is a probability", {
  for (level in list(0, 1, 95, NA_real_, "0.95", c(0.9, 0.95), NULL)) {
    expect_refusal(check_level(level), "between 0 and 1")
  }
  expect_identical(check_level(c(0.5, 0.9, 0.5), several = TRUE), c(0.5, 0.9))
})

test_that("a count is whole, from 1 up", {
  for (count in list(0, 1.5, NA, Inf, 2^31, "2", 1:2)) {
    expect_refusal(check_count(count, "n"), "`n` must be a whole number")
  }
  expect_identical(check_count(0.3 / 0.1, "n"), 3L)
})

test_that("a choice is never matched in part", {
  expect_identical(check_choice(c("ab", "cd"), c("ab", "cd"), "x"), "ab")
  expect_refusal(check_choice("a", c("ab", "cd"), "x"), "\"ab\" or \"cd\"")
})

test_that("a flag is TRUE or FALSE", {
  for (flag in list(NA, 1, "yes", c(TRUE, TRUE))) {
    expect_refusal(check_flag(flag, "x"), "TRUE or FALSE")
  }
})

test_that("amounts are finite numbers from zero up, or NA", {
  expect_identical(check_amounts(c(a = 3L, b = NA), "x"), c(3, NA))
  expect_refusal(check_amounts(c(1, NaN), "x"), "row 2 is NaN")
  expect_refusal(check_amounts(c(-1, 1, -2, -3), "x"), "same goes for 2 others")
  expect_refusal(check_amounts(1e-31, "x"), "at least 1e-30")
  expect_refusal(check_amounts(1e16, "x"), "at most 1e15")
  expect_refusal(check_amounts(c(TRUE, FALSE), "x"), "must be numbers")
  expect_refusal(check_amounts(Sys.Date(), "x"), "class Date")
})

test_that("a factor's codes are never taken for counts", {
  expect_refusal(check_amounts(factor(c(30, 12)), "x"), "holds them as text")
})

test_that("stray arguments are named", {
  expect_refusal(check_no_dots(lvel = 0.9, 1), "`lvel` and one without a name")
})
