release <- as.Date("2020-04-01")
serials <- c(43930, 43931, 43940, 43960, 43990)

test_that("Excel's serial numbers are dates wherever a date can stand", {
  expect_message(
    fit <- fit_mortality_times(serials, released = 100, release_date = release),
    "43930 is 2020-04-09"
  )
  expect_close(coef(fit)["Z"], 5 / sum(8, 9, 18, 38, 68))
  days <- c(8, 9, 18, 38, 68)
  count <- c(50, 9, 40, 45, 20)
  fitters <- list(
    function(x) fit_mortality(count, to = x, release_date = release),
    function(x) fit_sightings(count, x, 100, release_date = release),
    function(x) fit_mortality_times(days, 1, x[5], release_date = release)
  )
  for (fit in fitters) {
    expect_equal(tidy(quietly(fit(serials))), tidy(quietly(fit(days))))
  }
})

test_that("other numbers that look like dates are never taken in silence", {
  times <- function(x, ...) fit_mortality_times(x, release_date = release, ...)
  expect_refusal(times(as.double(release + 1:3)), "18354 in row 1")
  expect_refusal(times(c(20200409, 20200501)), "looks like a date")
  expect_refusal(times(c(43930, 43900)), "43900 in row 2")
  expect_refusal(times(c(5, 43930)), "43930 in row 2")
  expect_message(fit_mortality_times(serials), "give `release_date`")
  expect_silent(times(c(2, 9, 30), duration = 1e6))
})
