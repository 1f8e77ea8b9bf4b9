fit <- fit_depletion(darter$catch)
darter_limits <- c(812.284, 827.063, 1021.48, 1061.29)

test_that("the region is marked with the estimate and both kinds of limit", {
  picture <- plot(fit, level = c(0.5, 0.95))
  expect_close(drawn(picture, "GeomPoint")[c("x", "y")], c(903.265, 0.174574))
  expect_close(sort(drawn(picture, "GeomVline")$xintercept), darter_limits)
  outline <- drawn(picture, "GeomPath")
  expect_length(unique(outline$group), 2)
  expect_close(range(outline$x), range(darter_limits))
})

test_that("an unbounded region is labelled so", {
  picture <- plot(fit_quietly(c(20, 17, 15)))
  expect_match(drawn(picture, "GeomText")$label, "unbounded")
  expect_match(picture$labels$caption, "no upper limit")
  expect_null(plot(fit)$labels$caption)
})

test_that("the plain grid is drawn as it was traced", {
  picture <- plot(fit, grid = c(15, 10))
  expect_close(picture$data$N, confidence_region(fit, grid = c(15, 10))$N)
  expect_draws(plot(fit, window = list(N = c(1030, 1070))))
})

test_that("the profile crosses its thresholds at the limits", {
  picture <- plot(fit, type = "profile")
  thresholds <- qchisq(0.95, 1:2)
  expect_close(drawn(picture, "GeomHline")$yintercept, thresholds)
  curve <- drawn(picture, "GeomLine")
  at_limits <- approx(curve$x, curve$y, darter_limits)$y
  expect_close(at_limits, thresholds[c(2, 1, 1, 2)], 1e-3)
})

test_that("every point of the profile is the least chi-square at its N", {
  curve <- drawn(plot(fit_depletion(c(90, 60, 40)), "profile"), "GeomLine")
  least <- vapply(curve$x, function(N) {
    present <- N - c(0, 90, 150)
    optimize(function(p) {
      sum((c(90, 60, 40) - present * p)^2 / (present * p * (1 - p)))
    }, c(0, 1), tol = 1e-10)$objective
  }, 0)
  expect_lt(max(abs(curve$y - least)), 1e-6)
})
