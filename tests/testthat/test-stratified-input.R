with_value <- function(column, row, value) {
  trap_weeks[[column]][row] <- value
  trap_weeks
}

test_that("counts that cannot be true are refused by their row", {
  refuses <- function(column, row, value, words) {
    expect_refusal(fit_trap(with_value(column, row, value)), words)
  }
  refuses("marked", 2, 20, "row 2 has 22 recaptured, but only 20 marked")
  refuses("marked", 2, NA, "row 2 has 22 recaptured, but only 0 marked")
  refuses("caught", 7, 11, "row 7 has 12 recaptured, but only 11 caught")
  refuses("caught", 3, -1, "`caught` must be zero or more, but row 3")
  refuses("recaptured", 3, 2.5, "must be whole numbers of fish, but row 3")
  refuses("fished", 3, 5, "must be 0, or a share from 0.001 to 1, but row 3")
  refuses("fished", 3, 0, "above zero wherever fish were caught, but row 3")
  refuses("fished", 3, NA, "must be known wherever `caught` is, but row 3")
  refuses("week", 3, 12, "must differ between the strata of a run, but row 3")
  refuses("week", 3, NA, "`time` must be known, but row 3")
  refuses("week", 7, 5000, "up to 1000 strata")
  expect_refusal(trap_fit(1:2, c(9, 9, 9), 1:3), "`marked` has 2 values")
  expect_refusal(
    trap_fit(c(5, 5), c(9, NA), 1:2, fished = 1:0),
    "wherever marks were recaptured"
  )
})

test_that("weeks that begin again at a new year are refused", {
  weeks <- replace(trap_weeks, "week", list(c(50:52, 1:4)))
  expect_refusal(fit_trap(weeks), "may begin its count again")
})

test_that("a row that is absent is a stratum that was not fished", {
  expect_message(fit <- fit_trap(trap_weeks[-5, ]), "`time` skips 15")
  expect_identical(tidy(fit), tidy(fit_trap()))
  expect_length(fitted(fit), 6)
  expect_identical(tidy(fit_trap(with_value("fished", 5, 0))), tidy(fit))
})

test_that("times are filled only if they are evenly spaced", {
  expect_equal(time_grid(c(0.1, 0.2, 0.3, 0.5))$time, 1:5 / 10)
  expect_identical(time_grid(7), list(time = 7, duration = 1))
  expect_identical(
    time_grid(c(0, 7, 15, 36)),
    list(time = c(0, 7, 15, 36), duration = c(7, 8, 21, 8))
  )
  weeks <- replace(trap_weeks, "week", list(c(0, 7, 14, 21, 28, 35, 55)))
  expect_message(fit_trap(weeks), "Those from 35 are long")
})

test_that("dates stay dates", {
  dates <- as.Date("2024-04-01") + 7 * 0:6
  fit <- fit_trap(replace(trap_weeks, "week", list(format(dates))))
  expect_identical(tidy(fit)$time, rep(dates, each = 2))
  expect_identical(augment(fit)$time, dates)
  expect_identical(names(coef(fit))[1], "N[2024-04-01]")
  expect_identical(tidy(fit)$estimate, tidy(fit_trap())$estimate)
})

test_that("a release with unknown recaptures is left out, with a message", {
  blank <- with_value("recaptured", 3, NA)
  expect_message(fit <- fit_trap(blank), "The marks of 13 are left out")
  blank[3, c("marked", "recaptured")] <- 0
  expect_identical(tidy(fit), tidy(fit_trap(blank)))
  expect_true(is.na(fitted(fit)[3]))
})

test_that("a zero between large catches may be a stopped trap", {
  expect_message(
    fit_trap(with_value("caught", 5, 0)), "Nothing was caught at 15,"
  )
  expect_silent(fit_trap(with_value("caught", 1, 0)))
})

test_that("marks count only if the trap ran, which a recapture shows", {
  idle <- fit_trap(with_value("marked", 5, 1000))
  expect_close(total_of(idle), total_of(fit_trap()), 1e-9)
  expect_identical(glance(idle)$statistic, glance(fit_trap())$statistic)
  trial <- with_value("marked", 5, 1e4)
  trial$recaptured[5] <- 2000
  expect_close(by_occasion(quietly(fit_trap(trial)), "p")[5], 0.2, 0.03)
})

test_that("a diagonal matrix is the same as a vector, however it is given", {
  wanted <- tidy(fit_trap())
  fits_as <- function(recaptured, rows = 1:7) {
    weeks <- trap_weeks[rows, ]
    weeks$recaptured <- recaptured
    expect_identical(tidy(fit_trap(weeks)), wanted)
  }
  back <- diag(trap_weeks$recaptured)
  fits_as(back)
  fits_as(replace(back, lower.tri(back), NA))
  fits_as(`colnames<-`(cbind(NA, back), 10:17))
  fits_as(cbind(trap_weeks$recaptured))
  fits_as(`colnames<-`(back, 11:17)[7:1, c(2:7, 1)], 7:1)
})

test_that("a matrix that does not match the strata is refused", {
  back <- diag(c(4, 9, 5))
  marked <- c(50, 90, 40)
  caught <- c(20, 190, 30)
  expect_refusal(
    trap_fit(marked, caught, back[, 1:2]), "not a delay since release"
  )
  expect_refusal(trap_fit(marked, caught, cbind(back, 0)), "has 4 columns")
  named <- `colnames<-`(cbind(back, 1), 1:4)
  expect_refusal(trap_fit(marked, caught, named), "row 1, column 4 is 1")
  expect_refusal(trap_fit(marked, caught, back, 3:1), "not in order of `time`")
  expect_refusal(trap_fit(marked[-1], caught, back), "`marked` has 2 values")
  expect_refusal(
    trap_fit(
      marked[-1], caught, back[-1, ], NULL, data.frame(a = c(1, 1, 1)), "a"
    ),
    "a row for each row of `data`"
  )
})

test_that("releases may outnumber the strata, or begin before them", {
  back <- rbind(c(90, 10), c(70, 30), c(40, 60), c(5, 95))
  expect_message(
    fit <- quietly_warning(
      fit_stratified_petersen(rep(1000, 4), c(2205, 3195), back)
    ),
    "11% of the recaptures lie below the diagonal"
  )
  expect_between(5e4, total_of(fit)[2], total_of(fit)[3])
  expect_length(fitted(fit), 4)
})

test_that("a covariate must be known wherever the trap ran", {
  expect_refusal(
    fit_trap(with_value("flow", 2, NA), capture = ~flow),
    "wherever the trap ran"
  )
  fit <- fit_trap(with_value("flow", 5, NA), capture = ~ poly(flow, 2))
  expect_false(anyNA(tidy(fit)))
  expect_refusal(
    fit_trap(capture = ~depth), "uses \"depth\", which is no column"
  )
  expect_refusal(fit_trap(capture = ~ 0 + flow), "needs an intercept")
  expect_refusal(fit_trap(capture = ~ (1 | flow)), "without random effects")
})

test_that("a column `fished` that was not used is mentioned", {
  expect_message(
    fit_stratified_petersen(marked, caught, recaptured, week, trap_weeks),
    "`data$fished` varies", fixed = TRUE
  )
})
