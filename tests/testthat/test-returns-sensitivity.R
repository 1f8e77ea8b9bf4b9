two_ages <- function(returns, third = 0.39) {
  shares <- c("3" = third, "4" = 1 - third)
  quietly(
    fit_returns(returns, seq_along(returns) + 4, shares, method = "two_age")
  )
}

sensitivity <- return_sensitivity(two_ages(table_2$returns))
ratio <- 0.39 / 0.61

test_that("the inverse is the paper's equation 12", {
  steps <- col(diag(17)) - row(diag(17))
  expected <- ifelse(steps >= 0, (-ratio)^steps / 0.61, 0)
  expect_equal(sensitivity$inverse, expected, ignore_attr = TRUE)
})

test_that("the lines are equation 13, and pass through Table 2", {
  lines <- sensitivity$lines
  expect_close(lines$slope, 28425 * (-ratio)^(16:0) / 0.61)
  expect_lt(max(abs(lines$intercept + 0.61 * lines$slope - table_2$two_age)), 1)
})

test_that("the range with no negative brood is found, or said not to exist", {
  expect_identical(sensitivity$feasible, c(NA_real_, NA_real_))
  expect_match(printed(sensitivity), "No such share")
  # The first brood is (100 - ratio * 400 * share) / 0.61.
  short <- return_sensitivity(two_ages(c(100, 400)))
  expect_close(short$feasible, c(0, 100 / (400 * ratio)))
})

test_that("the effect of the shares is that of refitting", {
  change <- coef(two_ages(table_2$returns, 0.4)) -
    coef(two_ages(table_2$returns))
  expect_equal(drop(sensitivity$shares), change, ignore_attr = TRUE)
})

test_that("other fits are refused", {
  lag <- fit_returns(1:3, 1:3, chum, method = "lag")
  expect_refusal(return_sensitivity(lag), "\"gauss\" or \"two_age\"")
})
