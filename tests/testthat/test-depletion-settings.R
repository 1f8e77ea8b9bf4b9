test_that("an option is refused by a method that would ignore it", {
  catch <- c(38, 26, 12)
  expect_refusal(
    fit_depletion(catch, prior = c(2, 2)), "`prior` does not apply"
  )
  expect_refusal(
    fit_depletion(catch, method = "zippin", mortality = 0.1),
    "`mortality` does not"
  )
  expect_refusal(
    fit_depletion(catch, method = "leslie", link = "exponential"),
    "`link` does not"
  )
  expect_refusal(
    fit_depletion(catch, mortality = 0.1, start = 2), "cannot be combined"
  )
  expect_refusal(fit_depletion(catch, mortality = 1:3 / 10), "each of 2 gaps")
  expect_refusal(fit_depletion(catch, mortality = -1), "element 1 is -1")
  expect_refusal(fit_depletion(catch, prior = 1), "two numbers")
})

test_that("the equal-effort methods say what they need", {
  for (method in c("zippin", "carle_strub", "schnute")) {
    expect_refusal(
      fit_depletion(c(38, 26, 12), c(5, 5, 6), method = method),
      "needs equal effort, but pass 3 has 6"
    )
  }
  expect_refusal(
    fit_depletion(c(38, 26.5, 12), method = "zippin"), "whole fish"
  )
  expect_close(
    coef(fit_depletion(c(38, 26, 12), 10, method = "zippin")), c(93, 0.04293785)
  )
})
