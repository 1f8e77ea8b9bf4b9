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

test_that("each error has the class of its kind", {
  expect_kind <- function(code, kind) {
    error <- expect_error(code, class = "saiho_error")
    expect_s3_class(error, paste0("saiho_error_", kind))
  }
  fit <- fit_depletion(c(90, 55, 42))
  expect_kind(fit_depletion(3:1, level = 95), "argument")
  expect_kind(fit_depletion(trout, data = darter), "column")
  expect_kind(fit_depletion(c(9, -4)), "data")
  expect_kind(fit_depletion(2:1, pass = c("early", "late")), "ambiguous")
  expect_kind(read_survey(tempfile()), "file")
  expect_kind(plan_depletion(1:1001, 0.5), "limit")
  expect_kind(logLik(fit), "unsupported")
  fit$format <- 99L
  expect_kind(tidy(fit), "version")
})
