early_loss_in <- function(extra) {
  chances <- oracle_catch_chances(
    0.03, 0.1, 1:10, season = 1 + extra * (1:10 <= 2)
  )
  runs <- draw_recoveries(300, 20000, chances)
  summary(quietly(fit_mortality("count", data = runs, by = "run")))$early_loss
}

test_that("an early phase is found, with where it ends and the later rate", {
  withr::local_seed(45)
  early <- early_loss_in(extra = 8)
  expect_identical(nrow(early), 300L)
  expect_identical(median(early$start), 2)
  expect_close(median(early$Z), 0.13, 0.1)
})

test_that("a steady loss is seldom accused of one", {
  withr::local_seed(46)
  expect_lt(nrow(early_loss_in(extra = 0)) / 300, 0.04)
})

test_that("the summary says what early loss does to F", {
  fit <- quietly(fit_mortality(c(300, 70, 40, 33, 26, 22), released = 5000))
  expect_match(printed(summary(fit)), "Early loss.*F will still be too low")
  expect_match(printed(summary(fit_mortality(c(90, 50, 31)))), "No early phase")
})
