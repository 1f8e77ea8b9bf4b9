# Three weeks from a Monday. The second has no rows.
log <- data.frame(
  date = as.Date("2024-04-01") + c(0, 1, 1, 2, 6, 14, 15),
  marked = c(50, NA, 0, 0, 30, 40, 0), caught = c(10, 20, 5, NA, 8, 30, 12),
  recaptured = c(0, 4, 1, NA, 0, NA, 3), flow = c(2, 4, 4, 6, NA, 1, 3)
)

tally_log <- function(rows = log, ...) {
  quietly_warning(
    tally_trap("date", "marked", "caught", "recaptured", rows, ...)
  )
}

test_that("days are added up, and those without a catch are not fished", {
  weeks <- data.frame(
    time = as.Date("2024-04-01") + c(0, 7, 14), marked = c(50, 30, 40),
    caught = c(43, NA, 42), recaptured = c(5, 0, 3), fished = c(3, 0, 2) / 7,
    flow = c(4, NA, 2)
  )
  expect_equal(tally_log(covariates = "flow"), weeks)
  expect_equal(tally_log(log[7:1, ], covariates = flow), weeks)
  expect_equal(tally_log(fished = 0.5)$fished, weeks$fished / 2)
})

test_that("strata can have another length, or begin on another day", {
  expect_identical(tally_log(days = 10)$caught, c(43, 42))
  sundays <- tally_log(start = "2023-12-31")
  expect_identical(sundays$time, as.Date("2024-03-31") + c(0, 7, 14))
  expect_identical(sundays$marked, c(50, 30, 40))
  expect_identical(sundays$caught, c(35, 8, 42))
})

test_that("a straggler counts with its release, and the unmarked fish stay", {
  log$released <- as.Date("2024-04-01") + c(NA, 0, 0, NA, NA, NA, 6)
  weeks <- tally_log(log, released = released)
  expect_identical(weeks$recaptured, c(5, 3, 0))
  expect_identical(weeks$caught, c(43, NA, 39))
  fit <- trap_fit(marked, caught, recaptured, time, weeks, fished = fished)
  expect_identical(augment(fit)$recaptured, c(5, 3, 0))
})

test_that("long delays make a matrix, whose columns are dated", {
  slow <- transform(log, marked = replace(marked, 6, 0))
  slow$recaptured[7] <- 9
  later <- transform(slow, date = date + 366)
  years <- cbind(year = rep(2025:2024, each = 7), rbind(later, slow))
  weeks <- tally_log(years, "year")
  expect_identical(weeks$year, rep(2024:2025, each = 3))
  expect_identical(weeks$marked, rep(c(80, 0, 0), 2))
  expect_identical(colnames(weeks$recaptured), format(weeks$time))
  expect_equal(unname(weeks$recaptured), diag(2) %x% rbind(c(5, 0, 9), 0, 0))
  fit <- trap_fit(
    marked, caught, recaptured, time, weeks[4:6, ], fished = fished
  )
  expect_identical(augment(fit)$recaptured, c(14, 0, 0))
})

# The trap runs on weekdays, and catches a tenth of the fish.
weekdays <- data.frame(
  date = as.Date("2024-04-01") + 0:69, marked = c(500, 0, 0, 0, 0, 0, 0),
  recaptured = c(0, 35, 15, 0, 0, 0, 0),
  unmarked = round(1e4 * dnorm(1:70, 35, 11))
)[0:69 %% 7 < 5, ]
weekdays$caught <- weekdays$unmarked + weekdays$recaptured

test_that("the run does not depend on the day on which weeks begin", {
  for (start in c("2024-04-01", "2024-04-02", "2024-04-03")) {
    weeks <- tally_log(weekdays, start = start)
    fit <- trap_fit(marked, caught, recaptured, time, weeks, fished = fished)
    expect_close(total_of(fit)[1], 1e5, 0.06)
  }
})

test_that("marks that may have passed a stopped trap get a warning", {
  tally <- function(rows, ...) {
    tally_trap(date, marked, caught, recaptured, rows, ...)
  }
  expect_silent(tally(weekdays))
  expect_warning(tally(weekdays, fished = 0.5), "stopped for 50% of the 2 days")
  expect_warning(tally(replace(weekdays, "marked", 100)), "stopped for 30%")
  expect_message(tally(weekdays[c(1:50, 20), ]), "added to it: 51")
})

test_that("the example's log gives its true run", {
  days <- saiho_data("smolts")
  weeks <- tally_log(days)
  expect_identical(
    sum(weeks$caught, na.rm = TRUE), sum(0 + days$caught, na.rm = TRUE)
  )
  fit <- trap_fit(marked, caught, recaptured, time, weeks, fished = fished)
  expect_between(sum(days$passed), total_of(fit)[2], total_of(fit)[3])
})

test_that("a log that cannot be true is refused", {
  refuses <- function(column, row, value, words, ...) {
    log[[column]][row] <- value
    expect_refusal(tally_log(log, ...), words)
  }
  refuses("date", 2, NA, "`date` must be dates, but row 2")
  refuses("marked", 1, 0, "must be 0 until marks have been released")
  refuses("recaptured", 4, 1, "row 4 has 1 recaptured, but only 0 caught")
  refuses("flow", 1, "high", "`flow` must be numbers", covariates = "flow")
  expect_refusal(tally_log(replace(log, "date", 1:7)), "`date` must be dates")
  expect_refusal(tally_log(fished = 1:7 / 7), "the same in every row of a date")
  expect_refusal(
    tally_log(released = date), "no later than its row's, with fish"
  )
  expect_refusal(tally_log(covariates = "marked"), "cannot use a column named")
  expect_refusal(tally_log(covariates = 3), "the names of columns")
})
