test_that("every status is explained in words of its own", {
  fits <- list(
    "at least two passes" = fit_quietly(7),
    "no measure of scatter" = fit_quietly(c(9, 4), method = "leslie"),
    "Nothing was caught\\." = fit_quietly(c(0, 0)),
    "cannot take a zero" = fit_quietly(c(9, 4, 0), method = "delury"),
    "does not decline" = fit_quietly(c(5, 5, 5)),
    "widened by the dispersion" = fit_quietly(catch, effort, bass),
    "may be too narrow" = fit_quietly(catch, effort, bass, dispersion = 1),
    "every fish was caught" = fit_quietly(c(12, 0, 0)),
    "held at that boundary" = fit_quietly(c(99, 30, 2, 1), method = "delury"),
    "no scatter to measure" = fit_quietly(c(90, 60, 40), method = "leslie"),
    "too weak to put an upper limit" = fit_quietly(c(20, 17, 15))
  )
  statuses <- vapply(fits, function(fit) glance(fit)$status, "")
  expect_setequal(statuses, c(
    "too_few", "no_catch", "zero_catch", "no_decline", "poor_fit", "boundary",
    "no_scatter", "unbounded"
  ))
  for (words in names(fits)) {
    expect_match(printed(summary(fits[[words]])), paste("!.*", words))
  }
})

test_that("a doubt that the status hides is still told", {
  expect_match(printed(fit_quietly(c(4, 2, 0))), "N has no upper limit")
  expect_match(printed(fit_quietly(c(100, 75, 240))), "also fail the fit test")
})

test_that("efforts too unequal for the model are named as the cause", {
  steep <- printed(fit_quietly(c(90, 20, 5), c(1, 1, 5)))
  expect_match(steep, "Catch per effort falls.*too unequal")
  expect_match(printed(fit_quietly(c(60, 25), c(10, 30))), "too unequal")
})

test_that("weights that may be mistaken for counts are pointed out", {
  mixed <- fit_quietly(rbind(c(90.5, 55, 42), c(90, 55, 42)))
  expect_match(printed(mixed), "those at 1 site are whole numbers")
  fixed <- fit_quietly(c(90.5, 55, 42), dispersion = 1)
  expect_match(printed(fixed), "depend on their unit")
})
