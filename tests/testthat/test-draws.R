test_that("limits are the order statistics that cover as they say", {
  # A new value falls below the kth of n with the chance k / (n + 1).
  rows <- summarise_draws(cbind(199:1, 2 * (1:199)), 0.9)
  expect_close(rows[c(1, 3, 4)], c(100, 200, 10, 20, 190, 380), 0.11)
  expect_close(summarise_draws(cbind(qnorm(ppoints(999))), 0.9)[2], 1, 0.01)
})

test_that("central means add up, and ignore a long tail", {
  draws <- cbind(1:99, c(rep(1, 98), 1e9))
  expect_identical(central_means(draws), c(50, 1))
})

test_that("an autoregression is worth (1 - r) / (1 + r) of its draws", {
  withr::local_seed(1)
  x <- c(arima.sim(list(ar = 0.5), 2e4))
  expect_close(effective_draws(x), 2e4 / 3, 0.15)
  trend <- seq(-500, 500, length.out = 2e4)
  # The trend is exact, so counts four times, which is the most allowed.
  expect_close(effective_given(x + trend, trend), 4 * 2e4 / 3, 0.3)
  expect_lt(effective_given(x + trend, sample(trend)), 100)
})
