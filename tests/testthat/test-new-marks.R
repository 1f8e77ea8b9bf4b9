caught <- c(50, 60, 55, 58)
recaptured <- c(0, 10, 18, 25)

test_that("new marks given as `released` raise the call's one warning", {
  said <- conditions_of(
    fit <- fit_schnabel(caught, recaptured, caught - recaptured)
  )
  expect_length(said, 1)
  expect_s3_class(said[[1]], "saiho_warning")
  expect_match(printed(fit), "exactly the unmarked catch")
  said <- conditions_of(
    fit_schnabel(caught, c(0, 30, 2, 25), c(50, 30, 53, NA))
  )
  expect_length(said, 1)
  expect_match(conditionMessage(said[[1]]), "unmarked catch.*poor_fit")
  expect_silent(fit_schnabel(caught, recaptured, caught - c(0, 1, 0, 0)))
  expect_silent(fit_schnabel(c(50, 60), c(0, 10), c(50, 50)))
})

test_that("so they do in a last-capture table", {
  table <- rbind(NA, c(5, NA, NA), c(2, 6, NA))
  expect_warning(
    recaptures_from_table(c(30, 30, 30), c(30, 25, 22), table), "unmarked catch"
  )
})
