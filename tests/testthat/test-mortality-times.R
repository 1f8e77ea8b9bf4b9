test_that("the reference values are met for a finite watch", {
  fit <- fit_mortality_times(days_at_large, duration = 60, released = 200)
  expect_close(coef(fit)[-2], c(0.0598919, 0.00307928, 0.0568126))
  expect_identical(nobs(fit), 10L)
})

test_that("an endless watch gives Gulland's formulas, and a gamma profile", {
  fit <- fit_mortality_times(days_at_large, released = 200)
  total <- 10 / sum(days_at_large)
  expect_close(coef(fit)[-2], total * c(1, 10 / 200, 190 / 200), 1e-9)
  expect_close(tidy(fit)$std.error[1], total / sqrt(10))
  ratio <- confint(fit, "Z") / total
  expect_close(2 * 10 * (ratio - 1 - log(ratio)), rep(qchisq(0.95, 1), 2))
})

test_that("midpoints give Akamine's wrong answer, and true means the right", {
  survival <- function(time) {
    coef(quietly(fit_mortality_times(time, c(1000, 100, 10, 1))))["s"]
  }
  expect_close(survival(0:3 + 0.5), 0.194478)
  expect_close(survival(0:3 + 0.323183), exp(-1 / (0.323183 + 123 / 1111)))
  expect_close(survival(0:3 + 0.323183), 0.1, 3e-3)
})

test_that("a weight is so many repeated times", {
  weighted <- fit_mortality_times(c(3, 8, 20), c(4, 2, 1), released = 50)
  repeated <- fit_mortality_times(rep(c(3, 8, 20), c(4, 2, 1)), released = 50)
  expect_equal(tidy(weighted), tidy(repeated))
})

test_that("a later start uses the times beyond it", {
  fit <- fit_mortality_times(days_at_large, start = 8, released = 200)
  total <- 1 / mean(days_at_large[4:10] - 8)
  expect_close(coef(fit)[c("Z", "F")], total * c(1, 7 / 200 * exp(8 * total)))
  expect_identical(sum(augment(fit)$count), 7)
})

test_that("dates count in days from the release", {
  release <- as.Date("2020-06-01")
  fit <- fit_mortality_times(
    release + days_at_large,
    duration = "2020-07-31", release_date = release
  )
  expect_close(coef(fit)["Z"], 0.0598919)
  expect_refusal(fit_mortality_times(release + 1:3), "`release_date` is needed")
})

test_that("known rates are recovered, from times rounded to days too", {
  withr::local_seed(44)
  fish <- expand.grid(tag = 1:400, run = 1:800)
  fish$day <- rexp(nrow(fish), 0.05)
  fish <- fish[fish$day < 40.5 & runif(nrow(fish)) < 0.3, ]
  for (day in list(fish$day, round(fish$day))) {
    fish$at <- day
    fit <- quietly(fit_mortality_times(at, 1, 40.5, 400, fish, "run"))
    expect_close(median(term_of(fit, "F")$estimate), 0.015, 0.02)
    expect_between(coverage(term_of(fit, "M"), 0.035), 0.93, 0.97)
    expect_between(mean(glance(fit)$status == "poor_fit"), 0.01, 0.05)
    expect_close(sum(augment(fit)$count), nrow(fish), 0)
  }
})

test_that("times that cannot be true are refused", {
  expect_refusal(fit_mortality_times(c(3, 70), duration = 60), "row 2 is 70")
  expect_refusal(fit_mortality_times(c(3, NA)), "must be known")
  expect_refusal(
    fit_mortality_times(1:5, released = 4), "5 recoveries, but only 4"
  )
  expect_refusal(
    fit_mortality_times(1:3, duration = 5, start = 5), "beyond `start`"
  )
})

test_that("a handful of exact times gets no fit test", {
  tested <- function(n) {
    !is.na(glance(fit_mortality_times(qexp(ppoints(n))))$p.value)
  }
  expect_identical(vapply(c(9, 15), tested, TRUE), c(FALSE, TRUE))
})

test_that("a column given as another argument is not offered as the count", {
  tags <- data.frame(days = c(2, 3, 5, 8, 9, 13, 17), N = 200)
  expect_message(fit_mortality_times(days, data = tags), "count = N")
  expect_no_message(fit_mortality_times(days, released = N, data = tags))
  expect_no_message(fit_mortality_times("days", released = "N", data = tags))
})

test_that("the fit test counts times into bins of about equal chance", {
  time <- 4 + qexp(ppoints(40) * 0.8, 0.1)
  fit <- fit_mortality_times(c(1, time), duration = 21, start = 4)
  # The bins are cut for the rate that an endless watch would give.
  rate <- 1 / mean(time - 4)
  edges <- 4 + qexp(0:8 / 8 * pexp(17, rate), rate)
  rows <- augment(fit)
  expect_close(c(4, rows$to), edges)
  expect_equal(rows$count, tabulate(findInterval(time, edges)))
  chances <- diff(pexp(edges, coef(fit)[["Z"]]))
  test <- chisq.test(rows$count, p = chances, rescale.p = TRUE) |>
    suppressWarnings()
  expect_close(glance(fit)[c("statistic", "df")], c(test$statistic, 6))
  days <- augment(fit_mortality_times(round(time - 4), duration = 16.5))
  expect_equal(days$to %% 1, rep(0.5, nrow(days)))
})

test_that("Gulland's formulas hold when nearly every tag comes back", {
  time <- c(3, 4, 9, 14)
  count <- c(100, 100, 5, 1)
  fit <- quietly(fit_mortality_times(time, count, released = 209))
  total <- 206 / sum(time * count)
  expect_close(coef(fit)[-2], total * c(209, 206, 3) / 209)
  ratio <- confint(fit, "Z") / total
  threshold <- glance(fit)$dispersion * qf(0.95, 1, glance(fit)$df)
  expect_close(2 * 206 * (ratio - 1 - log(ratio)), rep(threshold, 2), 1e-4)
})
