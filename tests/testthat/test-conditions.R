test_that("an error names the function that the user called", {
  error <- expect_error(fit_depletion(c(9, -4)), class = "saiho_error")
  expect_identical(conditionCall(error), quote(fit_depletion(c(9, -4))))
})

test_that("a user's text stays text in every kind of output", {
  label <- "{stop('run')} 100%s"
  weak <- matrix(5, 1, 3, dimnames = list(label))
  expect_warning(fit <- fit_depletion(weak), label, fixed = TRUE)
  expect_refusal(fit_depletion(-weak), label)
  expect_match(printed(fit), label, fixed = TRUE)
  expect_draws(plot(fit, type = "scatter"))
  expect_draws(plot(fit, type = "estimates"))
})

test_that("warnings and messages can be muffled by class", {
  expect_silent(suppressWarnings(warn_saiho("a"), classes = "saiho_warning"))
  expect_silent(suppressMessages(inform_saiho("a"), classes = "saiho_message"))
})
