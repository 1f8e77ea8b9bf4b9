test_that("a trailing NA is a pass not fished", {
  fit <- fit_depletion(c(100, 40, NA, NA))
  expect_identical(nobs(fit), 2L)
  expect_close(coef(fit), c(100^2 / 60, 0.6))
  expect_identical(is.na(fitted(fit)), c(FALSE, FALSE, TRUE, TRUE))
})

test_that("a pass without effort was not fished, and print says so", {
  for (nothing in c(0, NA)) {
    fit <- fit_depletion(c(90, nothing, 60, 40), effort = c(1, 0, 1, 1))
    expect_close(coef(fit), c(270, 1 / 3))
    expect_match(printed(fit), "Not fished (no effort): 1 pass", fixed = TRUE)
  }
})

test_that("a gap is never closed up", {
  survey <- data.frame(
    site = c("a", "a", "a", "b", "b"), pass = c(1, 2, 3, 1, 3),
    catch = c(90, 55, 42, 48, 12)
  )
  expect_snapshot(error = TRUE, {
    fit_depletion(c(90, NA, 40))
    fit_depletion(rbind(a = c(9, 4, 1), b = c(9, NA, 1), c = c(NA, 4, 1)))
    fit_depletion(catch, data = survey, by = "site", pass = pass)
  })
})

test_that("sites may be fished on different days", {
  survey <- data.frame(
    site = c("a", "a", "b", "b"), catch = c(100, 40, 100, 40),
    day = as.Date("2020-06-01") + c(0, 2, 1, 5)
  )
  fit <- fit_depletion(catch, data = survey, by = "site", pass = day)
  expect_close(term_of(fit)$estimate, rep(100^2 / 60, 2))
  expect_identical(augment(fit)$pass, survey$day)
})

test_that("a jump in the pass numbers is mentioned", {
  expect_message(
    fit <- fit_depletion(c(40, 90, 60), pass = c("10", "1", "2")),
    "jumps from 2 to 10",
    class = "saiho_message"
  )
  expect_close(coef(fit), c(270, 1 / 3))
})

test_that("a repeated pass names both rows", {
  expect_refusal(
    fit_depletion(c(9, 4, 2), pass = c(1, 2, 1)), "is 1 in both row 1 and row 3"
  )
})

test_that("catch before `start` is left out of the fit, but counted in N", {
  fit <- fit_depletion(c(20, 35, 90, 60, 40), start = 3)
  expect_close(term_of(fit), 55 + c(270, 226.003, 391.267))
  expect_close(coef(fit)["p"], 1 / 3)
  expect_identical(is.na(fitted(fit)), c(TRUE, TRUE, FALSE, FALSE, FALSE))
  expect_match(printed(fit), "N includes the 55 caught before it")
  leslie <- fit_depletion(c(9, bass$catch), 7, method = "leslie", start = 2)
  expect_close(term_of(leslie), 9 + c(1060.30, 801.976, 1901.80))
})

test_that("`start` past a site's last pass leaves too few", {
  fit <- fit_quietly(rbind(c(9, 8, 100, 40), c(30, 12, NA, NA)), start = 3)
  expect_identical(glance(fit)$status, c("ok", "too_few"))
  expect_close(term_of(fit)[2, -1], c(42, Inf))
  expect_refusal(fit_depletion(c(9, 4), start = 3), "no site goes past pass 2")
})

test_that("pooling adds the catches and efforts of adjacent passes", {
  expect_message(
    by_width <- augment(fit_quietly(darter$catch, pool = 3)),
    "unequal numbers of passes"
  )
  expect_identical(by_width$pass, c("1 to 3", "4 to 6", "7"))
  expect_close(by_width[c("catch", "effort")], c(389, 217, 60, 3, 3, 1))
  labels <- c("a", "a", "b", "b", "c", "c")
  by_label <- fit_depletion(c(50, 40, 25, 35, 22, 18), pool = labels)
  expect_close(coef(by_label), c(270, 1 / 6))
})

test_that("pooling begins at `start`, and keeps sites apart", {
  catches <- rbind(c(5, 60, 40, 25, 15), c(7, 100, 100, 30, 20))
  fit <- fit_depletion(catches, start = 2, pool = 2)
  expect_close(term_of(fit)$estimate, c(5 + 100^2 / 60, 7 + 200^2 / 150))
})

test_that("a pool that cannot be made is refused", {
  pool <- function(pool) fit_depletion(c(9, 5, 2), pool = pool)
  expect_refusal(pool(c(1, 2, 1)), "only adjacent passes, but element 3")
  expect_refusal(pool(c(1, NA, 2)), "must label every pass")
  expect_refusal(pool(c(1, 2)), "`pool` has 2 values")
  expect_refusal(pool(0), "whole number")
})
