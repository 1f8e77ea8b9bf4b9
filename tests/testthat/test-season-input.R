dated_crab <- transform(crab, date = as.Date("2023-12-01") + 7 * week)
numbers_of <- function(fit) tidy(fit)[-1]
plain_crab <- fit_depletion_season(
  catch, effort, data = crab, mortality = 0.007
)

test_that("dates count in days, in any order of rows", {
  order <- c(5:12, 4:1)
  for (time in list(dated_crab$date, format(dated_crab$date))) {
    fit <- fit_depletion_season(
      catch, effort, time[order], crab[order, ], mortality = 0.001
    )
    expect_equal(numbers_of(fit), numbers_of(plain_crab), tolerance = 1e-5)
    expect_close(fitted(fit), fitted(plain_crab)[order])
  }
  expect_identical(augment(fit)$time, dated_crab$date)
  expect_match(printed(fit), "from 2023-12-08 to 2024-02-23")
})

test_that("a closed day may be a gap, a zero or a blank", {
  fit <- function(rows) {
    fit_depletion_season(catch, effort, week, rows, mortality = 0.005)
  }
  gap <- fit(crab[-6, ])
  for (closed in list(c(0, 0), c(NA, 0), c(NA, NA), c(0, NA))) {
    listed <- crab
    listed[6, c("catch", "effort")] <- closed
    expect_identical(tidy(fit(listed)), tidy(gap))
    expect_identical(fitted(fit(listed))[-6], fitted(gap))
  }
})

test_that("a zero counts as half the lowest catch per effort", {
  fit <- quietly(fit_depletion_season(replace(crab$catch, 9, 0), crab$effort))
  expect_close(
    exp(residuals(fit, "pearson")[9]) * fitted(fit)[9] / 256, 9503 / 244 / 2
  )
})

test_that("weights make numbers of the catch, and gaps are filled", {
  weight <- 1 + (1:12) / 10
  fit <- function(given) {
    fit_depletion_season(
      catch * weight, effort, data = crab, mortality = 0.007, weight = given
    )
  }
  expect_equal(numbers_of(fit(weight)), numbers_of(plain_crab))
  expect_close(fitted(fit(weight)), fitted(plain_crab) * weight)
  expect_message(some <- fit(replace(weight, 2:5, NA)), "missing in 4 rows")
  expect_close(augment(some)$weight, weight)
  expect_close(
    augment(quietly(fit(replace(weight, -3, NA))))$weight, rep(1.3, 12)
  )
  ends <- quietly(fit(replace(weight, c(1, 12), NA)))
  expect_close(augment(ends)$weight, weight[c(2, 2:11, 11)])
  expect_refusal(fit(NA), "must be known at some time")
})

test_that("a row for each boat is added up, with or without its effort", {
  boats <- rbind(crab, crab)
  boats[c("catch", "effort")] <- boats[c("catch", "effort")] *
    rep(c(0.3, 0.7), each = 12)
  boats$effort[2] <- NA
  expect_message(
    fit <- fit_depletion_season(catch, effort, week, boats, mortality = 0.007),
    "24 rows make 12 steps"
  )
  expect_equal(numbers_of(fit), numbers_of(plain_crab), tolerance = 1e-6)
})

test_that("a pulse goes to the seasons that it lies within, or that name it", {
  years <- rbind(cbind(year = 1, crab), cbind(year = 2, crab[1:8, ]))
  pulses <- function(recruitment) {
    fit <- quietly(
      fit_depletion_season(catch, effort, week, years, "year", 0, recruitment)
    )
    rows <- tidy(fit)[tidy(fit)$term == "recruits", ]
    paste(rows$year, rows$time)
  }
  expect_identical(pulses(c(10, 6, 1)), c("1 6", "1 10", "2 6"))
  expect_identical(pulses(data.frame(year = 2, time = 6)), "2 6")
  expect_refusal(pulses(13), "element 1 is 13")
  expect_refusal(pulses("2020-01-01"), "must be numbers")
  crowded <- quietly(
    fit_depletion_season(catch, effort, week, crab, recruitment = c(3.2, 3.6))
  )
  expect_identical(glance(crowded)$status, "too_few")
})

test_that("input that cannot be true is refused", {
  fit <- function(...) fit_depletion_season(...)
  expect_refusal(fit(c(9, NA, 3, 2)), "row 2 is NA")
  expect_refusal(fit(c(9, 5, 3), c(1, 0, 1)), "give it as NA")
  expect_refusal(fit(c(9, 5, 3), weight = c(1, 0, 1)), "`weight` must be above")
  expect_refusal(
    fit(c(9, 5, 3), time = c(20200131, 20200201, 20200202)), "look like dates"
  )
  expect_refusal(
    fit(catch, effort, date, dated_crab, mortality = 0.3),
    "divide a yearly rate"
  )
  expect_refusal(
    fit(c(9, 5, 3), time = c(202311, 202312, 202401)), "like dates"
  )
  expect_refusal(fit(c(9, 5, 3, 2), time = c(51, 52, 1, 2)), "count again")
  expect_refusal(fit(c(9, 5, 3), time = ordered(1:3)), "numbers or dates")
  expect_refusal(fit(c(9, 5, 3), mortality = -1), "`mortality` must be")
  expect_refusal(fit(c(9, 5, 3), correlation = 1), "`correlation` must be")
  expect_refusal(fit(c(9, 5, 3, 2), start = 2:3), "several times")
  expect_refusal(
    fit(catch, effort, data = crab, catchability = ~week),
    "the same throughout a season"
  )
  years <- rbind(cbind(year = 1, crab), cbind(year = 2, crab))
  expect_refusal(
    fit(catch, effort, week, years, "year", catchability = ~ 0 + year),
    "needs an intercept"
  )
  many <- data.frame(id = 1:300, catch = 5)
  expect_error(
    fit(catch, 1, NULL, many, "id", catchability = ~1),
    class = "saiho_error_limit"
  )
})

test_that("a column of dates that is not used is pointed out", {
  expect_message(
    fit_depletion_season(catch, effort, data = dated_crab), "\"date\" has dates"
  )
  expect_message(predict(plain_crab, dated_crab), "Name that column `time`")
})
