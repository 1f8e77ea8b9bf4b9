count <- c(120, 75, 41, 26)

test_that("every way of giving the same intervals gives one fit", {
  expected <- tidy(fit_mortality(count, released = 900))
  release <- as.Date("2020-06-01")
  fits <- list(
    fit_mortality(count, 0:3, 1:4, 900), fit_mortality(count, 0:3, NULL, 900),
    fit_mortality(rev(count), to = 4:1, released = 900),
    fit_mortality(
      count, release + 0:3, release + 1:4, 900, release_date = release
    ),
    fit_mortality(
      count, to = as.difftime(24 * 1:4, units = "hours"), released = 900
    )
  )
  for (fit in fits) {
    expect_equal(tidy(fit), expected)
  }
})

test_that("an interval that was not observed is not a zero", {
  halving <- c(800, 400, NA, 100, 50)
  blank <- fit_mortality(halving)
  expect_close(coef(blank)["s"], 0.5, 1e-9)
  expect_identical(is.na(fitted(blank)), is.na(halving))
  expect_message(
    gap <- fit_mortality(halving[-3], c(0, 1, 3, 4), c(1, 2, 4, 5)),
    "No interval covers 2 to 3",
    class = "saiho_message"
  )
  expect_equal(tidy(gap), tidy(blank))
  zero <- quietly(fit_mortality(replace(halving, 3, 0)))
  expect_lt(coef(zero)[["s"]], 0.45)
})

test_that("a last interval can be endless", {
  fit <- fit_mortality(c(800, 400, 400), to = c(1, 2, Inf), released = 3200)
  expect_close(coef(fit), c(log(2), 0.5, log(2) / 2, log(2) / 2), 1e-8)
})

test_that("a later start leaves the earlier intervals unobserved", {
  later <- fit_mortality(c(900, count), released = 5000, start = 1)
  expect_equal(tidy(later), tidy(fit_mortality(c(NA, count), released = 5000)))
  expect_match(printed(later), "before `start`: 900.*F is too low")
})

test_that("intervals that cannot be true are refused", {
  expect_snapshot(error = TRUE, {
    fit_mortality(c(9, 4, 2), effort = c(1, 0, 1))
    fit_mortality(c(9, 4), c(0, 4), c(5, 9))
    fit_mortality(c(9, 4), c(0, 5), c(5, 5))
    fit_mortality(c(9, 4), c(0, 6), c(5, 9), effort = 1:2)
    fit_mortality(c(9, 4), released = 12)
    fit_mortality(c(9, 4), released = c(50, 60))
    fit_mortality(c(9, 4), released = 50, reporting = 80)
    fit_mortality(
      c(9, 4), to = c("2020-05-01", "2020-07-01"), release_date = "2020-06-01"
    )
  })
})

test_that("a method refuses intervals that it cannot use", {
  curve <- function(...) fit_mortality(..., method = "chapman_robson")
  expect_refusal(curve(count, to = c(2, 4, 6, 10)), "equal, adjacent")
  expect_refusal(curve(c(9, NA, 4)), "all observed")
  expect_refusal(curve(count, effort = 1:4), "effort and season of 1")
  expect_refusal(fit_mortality(), "`count` is missing")
})

test_that("an age with no row is unobserved, and no wider class", {
  count <- c(120, 81, 60, 33, 20, 8, 2)
  full <- c(count[1:5], NA, 8, NA, NA, 2)
  for (method in c("ml", "regression")) {
    expect_message(
      fit <- fit_mortality(count, c(3:7, 9, 12), method = method), "9 and 12"
    )
    expect_equal(tidy(fit), tidy(fit_mortality(full, 3:12, method = method)))
  }
})

test_that("times at large may lengthen, and a likely slip is mentioned", {
  count <- c(120, 81, 60, 33, 30)
  expect_silent(quietly_warning(fit_mortality(count, c(0, 5, 10, 20, 35))))
  expect_message(
    fit <- fit_mortality(count, to = c(1:4, 6), released = 900), "4 to 6"
  )
  expect_identical(augment(fit)$from, c(0, 1, 2, 3, 4))
})

test_that("so it is with ages at mid-year", {
  count <- c(120, 81, 60, 20, 2)
  expect_equal(
    coef(quietly(fit_mortality(count, c(3, 4, 5, 7, 12) + 0.5))),
    coef(quietly(fit_mortality(count, c(3, 4, 5, 7, 12))))
  )
})
