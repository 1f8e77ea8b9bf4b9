by_composition <- function(names, ...) {
  aged <- matrix(c(10, 20, 30, 40), 1, dimnames = list(NULL, names))
  fit <- quietly(fit_returns(
    1000, 2010, ages = aged, method = "composition", ...
  ))
  returned(fit, 2010 - 3:5)
}

test_that("European and Gilbert-Rich names give the total age", {
  # Ages 3, 4, 5 and 5.
  expected <- c(100, 200, 700)
  expect_equal(by_composition(c("1.1", "1.2", "1.3", "2.2")), expected)
  expect_equal(by_composition(paste0("X", c(0.2, 1.2, 1.3, 2.2))), expected)
  expect_equal(
    by_composition(c("11", "12", "13", "22"), age_notation = "european"),
    expected
  )
  expect_equal(
    by_composition(c("3\u2082", "4\u2082", "5\u2082", "5\u2083")), expected
  )
  expect_equal(
    by_composition(c("32", "42", "52", "5_3"), age_notation = "gilbert_rich"),
    expected
  )
  lag <- function(shares) coef(fit_returns(1:3, 1:3, shares, method = "lag"))
  expect_identical(
    lag(c("1.2" = 0.4, "1.3" = 0.3, "2.2" = 0.3)), lag(c("5" = 1))
  )
})

test_that("names that could be either notation are never guessed", {
  expect_refusal(by_composition(c("32", "42", "52", "53")), "`age_notation`")
  expect_refusal(
    by_composition(c("2.0", "3.0", "4.0", "5.0")), "`age_notation`"
  )
  expect_refusal(by_composition(c("3", "4", "5", "5.1")), "named by age")
  expect_refusal(
    by_composition(c("11", "12", "13", "22"), age_notation = "gilbert_rich"),
    "named by age"
  )
})

test_that("fish aged may pass their return by rounding, but by no more", {
  aged <- function(old) {
    fit_returns(
      100, 1, ages = cbind("3" = 51, "4" = old), method = "composition"
    )
  }
  expect_message(fit <- aged(51), "scaled down")
  expect_equal(returned(fit, -3:-2), c(50, 50))
  expect_refusal(aged(52), "the sum of row 1 is 103")
})
