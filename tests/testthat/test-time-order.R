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
