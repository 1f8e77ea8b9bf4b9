reaches <- rbind(upper = c(90, 30, 10), lower = c(100, 40, 12))

areas_of <- function(fit) {
  term_of(fit)$estimate / term_of(fit, "density")$estimate
}

test_that("one series takes its area from a column", {
  rows <- data.frame(n = c(90, 55, 42), r = c(0, 9, 14), a = 200)
  expect_close(areas_of(fit_depletion(n, data = rows, area = a)), 200)
  expect_close(areas_of(fit_schnabel(n, r, data = rows, area = a)), 200)
})

test_that("values go to their groups by name, or the names are questioned", {
  area <- function(x) areas_of(fit_depletion(reaches, area = x))
  expect_close(area(c(lower = 1000, spare = 5, upper = 100)), c(100, 1000))
  near <- list(c(Lower = 1000, Upper = 100), c(lower = 1, b = 2), c(lower = 1))
  for (x in near) {
    expect_error(area(x), class = "saiho_error_ambiguous")
  }
  expect_warning(area(c(a = 1, b = 2)), "taken in order")
  expect_close(expect_silent(area(c(m2 = 50))), c(50, 50))
})

test_that("names may be those of one key, or repeat a column", {
  rows <- data.frame(
    site = c("b", "b", "a", "a"), fish = c("ayu", "eel"), gear = 1:4,
    first = 90, second = 30
  )
  area <- function(x) {
    areas_of(expect_silent(fit_depletion(
      c(first, second), data = rows, by = c("site", "fish"), area = x
    )))
  }
  expect_close(area(c(b = 2, a = 1)), c(1, 1, 2, 2))
  expect_close(area(setNames(1:4, rows$site)), c(3, 4, 1, 2))
  expect_close(area(setNames(1:4, rows$gear)), c(3, 4, 1, 2))
})

test_that("every family matches its own values by name", {
  fit <- fit_petersen(c(a = 50, b = 90), c(b = 80, a = 40), c(a = 9, b = 20))
  expect_close(coef(fit), c(51 * 41 / 10, 91 * 81 / 21) - 1)
  tags <- data.frame(pond = c("b", "b", "a", "a"), n = c(90, 50, 40, 20))
  fishing <- function(released) {
    coef(quietly(fit_mortality(n, data = tags, by = pond, released = released)))
  }
  expect_identical(fishing(c(a = 500, b = 900)), fishing(c(900, 900, 500, 500)))
  swapped <- rbind(Lower = 1:3, Upper = 3:1)
  expect_refusal(fit_depletion(reaches, swapped), "read by position")
  expect_refusal(
    fit_depletion_sites(reaches, marked = 20, recaptured = swapped),
    "read by position"
  )
})

test_that("row names are not taken for numbered sites in silence", {
  rows <- data.frame(site = 2:1, m = c(100, 200), n = 50, r = c(20, 10))[2:1, ]
  marks <- rowSums(rows["m"])
  plain <- fit_petersen(m, n, r, rows, site)
  expect_identical(coef(fit_petersen(marks, n, r, rows, site)), coef(plain))
  expect_warning(fit_petersen(m, n, r, rows, site, area = marks), "row names")
})
