test_that("the scatter's line meets the axis at N", {
  picture <- plot(fit_depletion(c(180, 60, 80), c(2, 1, 2)), type = "scatter")
  points <- drawn(picture, "GeomPoint")[[1]]
  expect_close(points[c("x", "y")], c(0, 180, 240, 90, 60, 40))
  exact <- plot(fit_depletion(c(90, 60, 40)), type = "scatter")
  line <- drawn(exact, "GeomSegment")
  expect_close(line[c("x", "y", "xend", "yend")], c(0, 90, 270, 0))
})

test_that("passes before `start` are shown, with another symbol", {
  fit <- fit_depletion(c(20, 90, 60, 40), start = 2)
  points <- drawn(plot(fit, type = "scatter"), "GeomPoint")[[1]]
  expect_close(points$x, c(0, 20, 110, 170))
  expect_close(points$shape, c(1, 16, 16, 16))
})

test_that("each regression shows its own line by default", {
  fit <- function(method) {
    fit_depletion(catch, effort, bass, method = method, ricker = TRUE)
  }
  leslie <- drawn(plot(fit("leslie")), "GeomPoint")[[1]]
  expect_close(leslie$x, cumsum(bass$catch) - bass$catch / 2)
  delury <- drawn(plot(fit("delury")), "GeomLine")
  expect_close(10^delury$y, exp(fitted(oracle_line(bass, "delury", TRUE))))
})
