gauss <- quietly(
  fit_returns(returns, year, chum, released, data = otsuchi, method = "gauss")
)

test_that("rates are drawn as percentages, with negative broods marked", {
  points <- drawn(plot(gauss), "GeomPoint")
  expect_close(points$y, 100 * returned(gauss, 1:17) / otsuchi$released[1:17])
  expect_identical(points$shape != 16, points$y < 0)
})

test_that("each year's stack is as tall as its return", {
  fit <- fit_returns(returns, year, chum, data = otsuchi)
  bars <- drawn(plot(fit, type = "years"), "GeomCol")
  expect_close(tapply(bars$ymax, bars$x, max), otsuchi$returns[4:21])
})

test_that("the methods side by side are those that the data allow", {
  methods <- function(fit) {
    unique(paste(plot(fit, type = "methods")$data$method))
  }
  expect_identical(methods(gauss), c("hierarchical", "gauss", "two_age", "lag"))
  gap <- fit_returns(returns, year, chum, data = otsuchi[-9, ], method = "lag")
  expect_identical(methods(gap), c("hierarchical", "lag"))
})

test_that("every picture draws, with or without fish", {
  none <- quietly(fit_returns(c(0, 0), 1:2, chum))
  for (fit in list(gauss, none)) {
    for (type in names(returns_pictures(fit))) {
      expect_draws(plot(fit, type = type))
    }
  }
})
