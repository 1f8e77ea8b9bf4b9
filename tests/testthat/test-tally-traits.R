test_that("lengths fall into classes, and no fish is lost", {
  tally <- tally_catches(
    c(1, 1, 2, 2, 1), length = c(99, 100, 250, NA, 60), classes = c(100, 200),
    unmeasured = "keep"
  )
  expect_identical(
    levels(tally$class), c("<100", "100-200", "200+", "unmeasured")
  )
  expect_identical(tally$catch, c(2, 0, 1, 0, 0, 1, 0, 1))
  expect_error(tally_catches(1:2, classes = 5), "needs the `length`")
})

test_that("fish that were not weighed take a weight from their length", {
  size <- c(10, 20, 30, 40, 50, 60, 70)
  tally <- tally_catches(
    c(1, 1, 1, 1, 2, 2, 2), length = size, weight = c(size[1:5]^3, NA, NA)
  )
  expect_close(tally$weight, rep(mean(size^3), 2))
})

test_that("or else the mean of their series, or of their kind", {
  log <- data.frame(
    site = c("a", "a", "a", "b"), pass = 1, n = c(3, 1, 5, 2),
    grams = c(10, 30, NA, NA)
  )
  tally <- tally_catches(pass, NULL, log, "site", n, weight = grams)
  expect_identical(tally$weight, c(15, 15))
})

test_that("a log of two runs reaches fit_petersen() by class", {
  log <- data.frame(
    run = c(1, 2, 2, 1, 2, 2), size = rep(c(80, 150), each = 3),
    marked = c(NA, 1, 0, NA, 1, NA), n = c(40, 10, 25, 20, 8, 4)
  )
  fit <- fit_petersen(tally_catches(
    run, data = log, count = n, length = size, classes = 100,
    recaptured = marked
  ))
  direct <- fit_petersen(c(40, 20), c(35, 12), c(10, 8))
  expect_identical(unname(confint(fit)), unname(confint(direct)))
  expect_error(tally_catches(1:2, recaptured = c("y", "n")), "TRUE or 1")
})

test_that("a few fry of one size leave an adult's weight near the cube law", {
  expect_warning(
    tally <- tally_catches(
      rep(1, 6), length = c(60, 61, 60, 62, 61, 300),
      weight = c(2, 2, 2, 3, 3, NA)
    ),
    "300 in row 6", class = "saiho_warning"
  )
  expect_close(6 * tally$weight - 12, 2.4 * (300 / 61)^3, 0.1)
})

test_that("a length within three times those weighed gets no warning", {
  size <- c(60, 61, 60, 62, 61, 180)
  expect_no_warning(
    tally_catches(rep(1, 6), length = size, weight = c(2, 2, 2, 3, 3, NA))
  )
})

test_that("a fish caught twice in the marking run is one mark", {
  tally <- tally_catches(
    rep(1:2, c(110, 100)), recaptured = rep(c(0, 1, 1, 0), c(100, 10, 20, 80))
  )
  expect_message(fit <- fit_petersen(tally), "10 recaptures")
  expect_close(coef(fit), 101 * 101 / 21 - 1)
})
