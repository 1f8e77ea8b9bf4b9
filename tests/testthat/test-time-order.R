order_of <- function(labels) order(time_order(labels, "pass")$time)

test_that("labels sort by what they mean, not by their letters", {
  labels <- list(
    c(10, 1, 2), c("10", "1", " 2"), factor(c("10", "1", "2")),
    c("pass 10", "pass 1", "pass 2"), c("c", "A", "B"),
    c("2020/10/1", "2020/9/3", "2020-09-20"),
    as.Date("2020-01-01") + c(9, 0, 1),
    as.POSIXlt(c("2020-01-01 15:00", "2020-01-01 09:00", "2020-01-01 11:00"))
  )
  for (each in labels) {
    expect_identical(order_of(each), c(2L, 3L, 1L))
  }
})

test_that("a factor's levels decide if the text cannot, or if it is ordered", {
  words <- c("three", "one", "two")
  expect_identical(order_of(factor(words, words[c(2, 3, 1)])), c(2L, 3L, 1L))
  expect_identical(order_of(ordered(1:3, levels = 3:1)), 3:1)
  expect_identical(order_of(factor(c("A", "E", "M"), c("M", "E", "A"))), 3:1)
  expect_message(order_of(factor(words)), "which is alphabetical")
})

test_that("an order is never guessed", {
  expect_refusal(order_of(c("second", "fourth")), "not clear")
  expect_refusal(order_of(c("1/2/2020", "2/1/2020")), "not clear")
  expect_refusal(order_of(c(1, NA)), "row 2 is NA")
  expect_refusal(order_of(c(1, Inf)), "must be finite")
  expect_refusal(order_of(c(TRUE, FALSE)), "numbers, dates, text or a factor")
})

test_that("spans of time count in days", {
  weeks <- as.difftime(c(0, 1, 4), units = "weeks")
  expect_identical(time_order(weeks, "occasion")$time, c(0, 7, 28))
})

test_that("a count that begins again is not sorted", {
  months <- paste0(c(9:12, 1), "\u6708")
  wrapping <- list(
    months, factor(months), rev(months), months[c(2, 5)], c(9:12, 1),
    c(4:12, 1:3), paste("week", c(51, 52, 1)), c(350, 357, 364, 6),
    c(22, 23, 0), c(44, 46, 48, 50, 3), c(10, 11, 12, 2, 3), c(12, 1, 2)
  )
  for (labels in wrapping) {
    expect_error(order_of(labels), "new year", class = "saiho_error_ambiguous")
  }
  expect_refusal(tally_catches(months), "new year")
  expect_refusal(recaptures_from_log(1:5, factor(c(9:12, 1))), "new year")
  catch <- c(1000, 800, 640, 512, 410)
  stated <- fit_quietly(catch, pass = ordered(months, months))
  expect_close(coef(stated)[["N"]], 5000, 1e-3)
  wide <- fit_quietly(matrix(catch, 1, dimnames = list(NULL, months)))
  expect_close(coef(wide), coef(stated))
})

test_that("shuffled labels that cannot have wrapped are sorted", {
  shuffled <- list(
    paste0(c(6, 4, 5), "\u6708"), c(12, 1:10, 11)[c(2, 1, 3:12)], c(30, 1, 15),
    c(0, 14, 7, 28), c(1, 7, 28, 3, 14)
  )
  for (labels in shuffled) {
    expect_identical(order_of(labels), order(labels))
  }
})
