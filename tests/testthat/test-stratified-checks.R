bell <- c(5, 60, 300, 500, 300, 60, 5)

verdict_of <- function(marked, unmarked, recaptured) {
  warning <- testthat::expect_warning(
    fit <- fit_stratified_petersen(marked, unmarked + recaptured, recaptured),
    class = "saiho_warning"
  )
  testthat::expect_match(conditionMessage(warning), glance(fit)$status)
  paste(glance(fit)$status, printed(summary(fit)))
}

test_that("a whole run with marks throughout has no warning", {
  expect_silent(
    fit <- fit_stratified_petersen(rep(200, 7), bell + 20, rep(20, 7))
  )
  expect_match(printed(fit), "0% is interpolated because the trap was not")
  expect_no_match(printed(fit), "!")
})

test_that("a run that was under way at either end is reported", {
  ends <- function(rows) verdict_of(200 + 0 * rows, bell[rows], 20 + 0 * rows)
  expect_match(ends(3:7), "^truncated.*had begun before the trap started\\. N")
  expect_match(ends(1:5), "^truncated.*the run had not ended when")
  expect_match(
    ends(3:5), "had begun before the trap started, and had not ended"
  )
})

test_that("strata outside the trapping season are called extrapolated", {
  fit <- trap_fit(rep(200, 7), c(NA, NA, bell[3:7] + 20), c(0, 0, rep(20, 5)))
  share <- sum(by_occasion(fit, "N")[1:2]) / total_of(fit)[1]
  expect_match(
    printed(fit), sprintf("extrapolated, and make %.0f%%", 100 * share)
  )
  expect_identical(glance(fit)$status, "truncated")
})

test_that("without recaptures there is no estimate, and no upper limit", {
  expect_match(verdict_of(0 * bell, bell, 0 * bell), "^too_few")
  expect_match(verdict_of(9 + 0 * bell, NA * bell, 0 * bell), "^too_few")
  expect_match(verdict_of(9 + 0 * bell, bell, 0 * bell), "^no_recaptures")
  fit <- trap_fit(9 + 0 * bell, bell, 0 * bell)
  expect_equal(unname(quietly(total_of(fit))), c(NA, sum(bell), Inf))
  expect_identical(unname(confint(fit, "p")[1, ]), c(0, 1))
  expect_true(all(is.na(run_timing(fit)$estimate)))
  expect_refusal(tidy(fit, component = "coefficients"), "no coefficients")
})

test_that("no catch gives the upper limit of Jeffreys's prior", {
  expect_match(verdict_of(rep(2000, 3), c(0, 0, 0), rep(100, 3)), "^no_catch")
  fit <- trap_fit(rep(2000, 3), rep(100, 3), rep(100, 3))
  expect_close(total_of(fit)[3], qgamma(0.975, 0.5) * 19, 0.35)
})

test_that("marks in only two strata cannot show how the efficiency varies", {
  some <- c(0, 0, 1, 1, 0, 0, 0)
  text <- verdict_of(30 * some, c(400, bell[-1]), 3 * some)
  expect_match(text, "^few_releases.*had begun.*With under 7 recaptures")
  expect_identical(glance(trap_fit(1 + 0 * bell, bell, some))$status, "ok")
  expect_identical(glance(trap_fit(c(90, 90), c(9, 900), c(8, 9)))$status, "ok")
})

test_that("a run that rests on a stratum without marks is reported", {
  some <- c(1, 1, 1, 0, 1, 1, 1)
  text <- verdict_of(200 * some, bell * (3 - 2 * some), 20 * some)
  expect_match(text, "^uncalibrated.*The stratum at 4 has")
})

test_that("so is one that is mostly interpolated, as two seasons in one are", {
  gap <- rep(0, 40)
  text <- verdict_of(
    c(200 + 0 * bell, gap, 200), c(bell, NA + gap, 300),
    c(20 + 0 * bell, gap, 20)
  )
  expect_match(text, "^interpolated.*name the year in `by`")
})

test_that("a failed release is named", {
  back <- c(200, 200, 200, 5, 200, 200, 200)
  expect_match(
    verdict_of(rep(2000, 7), bell, back), "^outlier.*The stratum at 4 has"
  )
})

test_that("one weak run does not stop the others", {
  weak <- replace(trap_weeks, "recaptured", 0)
  years <- cbind(year = rep(c("{a}", "{b}"), each = 7), rbind(weak, trap_weeks))
  expect_warning(fit <- fit_trap(years, by = "year"), "1 of 2 runs")
  expect_identical(glance(fit)$status, c("no_recaptures", "ok"))
  totals <- quietly(total_abundance(fit, "year"))
  expect_identical(totals$estimate, c(NA, total_of(fit_trap())[[1]]))
  expect_identical(unique(tidy(fit, component = "coefficients")$year), "{b}")
  expect_match(
    printed(summary(fit)), "pooled Petersen estimate (year {b})", fixed = TRUE
  )
  for (type in c("run", "efficiency", "estimates", "residuals")) {
    expect_draws(plot(fit, type))
    expect_draws(plot(fit, type, groups = "{a}"))
  }
})

# Pooling ----------------------------------------------------------------------

test_that("the pooled estimate is Chapman's, and the tests are Pearson's", {
  marked <- c(200, 400, 300)
  caught <- c(150, 900, 200)
  back <- c(25, 20, 33)
  found <- summary(trap_fit(marked, caught, back))
  expect_close(found$pooled$estimate, 901 * 1251 / 79 - 1 - 900)
  expect_close(
    found$pooled[limit_columns], confint(fit_petersen(900, 1250, 78)) - 900
  )
  expect_close(found$pooled$ratio, found$pooled$estimate / found$total$estimate)
  test <- function(whole) chisq.test(cbind(back, whole - back))
  expect_close(found$pooled$p.equal_recapture, test(marked)$p.value)
  expect_close(found$pooled$p.equal_share, test(caught)$p.value)
  expect_close(found$diagnostics[c("statistic", "df")], test(marked)[1:2])
  expect_match(printed(found), "Pooling is not safe: it needs one")
})

test_that("either condition makes pooling safe, if the trap always ran", {
  pooling <- function(...) printed(summary(trap_fit(...)))
  expect_match(pooling(c(200, 400), c(90, 900), c(20, 40)), "may be safe")
  expect_match(pooling(c(200, 400), c(400, 100), c(40, 10)), "may be safe")
  expect_match(pooling(200, 90, 20), "cannot test")
  expect_match(
    pooling(c(2e4, 100, 2e4), c(2010, 9000, 2010), c(2000, 5, 2000)),
    "leaves out the stratified"
  )
  expect_match(
    pooling(c(200, 400), c(90, 900), c(20, 40), fished = 0.5), "was stopped"
  )
})
