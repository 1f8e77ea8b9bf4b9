test_that("one site prints its answer, both intervals and its test", {
  expect_snapshot(fit_depletion(darter$catch))
})

test_that("many sites print a line each, and each kind of doubt once", {
  expect_snapshot(fit_quietly(mixed_sites))
})

test_that("a summary adds the working tables", {
  expect_snapshot(summary(fit_quietly(catch, effort, bass)))
})

test_that("a large fit stays on one screen, and says what it left out", {
  fit <- fit_depletion(matrix(c(90, 55, 42), 500, 3, byrow = TRUE))
  expect_lt(length(capture.output(fit)), 24)
  expect_match(printed(fit), "and 490 more")
  expect_gt(length(capture.output(print(fit, n = Inf))), 500)
})

test_that("print() returns the fit, unseen", {
  fit <- fit_depletion(c(100, 40))
  capture.output(result <- withVisible(print(fit)))
  expect_identical(result, list(value = fit, visible = FALSE))
})
