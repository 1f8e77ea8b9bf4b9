# The catches and stocks of future days, by drawing their errors in R.
oracle_future <- function(fit, time, effort, mortality, draws = 1e5) {
  rows <- glance(fit)
  error <- rep(tail(residuals(fit, "pearson"), 1), draws)
  stock <- coef(fit)[["remaining"]]
  now <- max(augment(fit)$time)
  for (h in seq_along(time)) {
    carry <- rows$correlation^(time[h] - now)
    error <- rnorm(draws, carry * error, sqrt(rows$dispersion * (1 - carry^2)))
    stock <- stock * exp(-mortality * (time[h] - now - 1 / 2))
    dose <- coef(fit)[["q"]] * effort[h] * exp(error)
    catch <- stock * dose / (1 + dose / 2)
    stock <- (stock - catch) * exp(-mortality / 2)
    now <- time[h]
  }
  list(catch = catch, remaining = stock)
}

test_that("a forecast has the mean and the limits of simulated futures", {
  withr::local_seed(1)
  # So long a season leaves next to no error in the estimates.
  season <- bench$simulate_season(1e9, 0.001, rep(1, 2500), 0.001, 0.25, 0.6)
  fit <- fit_days(season, mortality = 0.001, correlation = 0.6)
  future <- data.frame(
    time = 2500 + c(1, 2, 3, 40, 41), effort = c(200, 300, 0, 250, 200)
  )
  rows <- quietly(predict(fit, future, level = 0.8))
  for (h in c(1, 2, 5)) {
    drawn <- oracle_future(fit, future$time[1:h], future$effort[1:h], 0.001)
    for (term in names(drawn)) {
      expect_close(rows[h, term], mean(drawn[[term]]), 0.015)
      found <- unlist(rows[h, paste0(term, c(".low", ".high"))])
      expect_close(found, quantile(drawn[[term]], c(0.1, 0.9)), 0.04)
    }
  }
  expect_identical(unlist(rows[3, 3:5], FALSE, FALSE), c(0, 0, 0))
})

test_that("a forecast's limits join its profile and the days to come", {
  withr::local_seed(2)
  effort <- rep(c(1, 0, 1), each = 12)
  season <- bench$simulate_season(1e5, 0.06, effort, 0.02, 0.04, 0.5)
  fit <- fit_days(season, mortality = NULL, correlation = 0.5)
  variance <- glance(fit)$dispersion
  errors <- function(x) oracle_errors(season, 1e5 * x[1], x[2] / 10, x[3] / 100)
  squares <- function(x) {
    oracle_squares(errors(x), oracle_correlations(season, 0.5)) / variance
  }
  # One step of effort 5, after a closed day.
  dose <- function(x) {
    x[2] / 2 * exp(tail(errors(x), 1) / 4 + variance * 15 / 32)
  }
  outcome <- function(x) {
    stock <- oracle_stock(
      1e5 * x[1], x[3] / 100, season$catch
    )$end[36] * exp(-1.5 * x[3] / 100)
    catch <- stock * dose(x) / (1 + dose(x) / 2)
    c(catch, (stock - catch) * exp(-x[3] / 200))
  }
  best <- coef(fit)[c("N", "q", "M")] / c(1e5, 0.1, 0.01)
  rows <- predict(fit, data.frame(time = 38, effort = 5))
  expect_close(rows[c("catch", "remaining")], outcome(best))
  threshold <- qf(0.95, 1, 21)
  slope <- c(1 / (1 + dose(best) / 2), dose(best) / (1 - dose(best)^2 / 4))
  limits <- rbind(
    unlist(rows[4:5]) * exp(variance * 15 / 32), unlist(rows[7:8])
  )
  for (k in 1:2) {
    distance <- log(limits[k, ] / outcome(best)[k])
    own <- sign(distance) * sqrt(
      distance^2 - threshold * slope[k]^2 * variance * 15 / 16
    )
    rises <- vapply(outcome(best)[k] * exp(own), function(limit) {
      held <- function(x) squares(x) + 1e7 * (outcome(x)[k] / limit - 1)^2
      least_of(held, best)$objective - squares(best)
    }, 0)
    expect_close(rises, rep(threshold, 2), 2e-3)
  }
})

crab_fit <- fit_depletion_season(catch, effort, week, crab, correlation = 0)

test_that("the stock so far is N less the catch", {
  rows <- predict(crab_fit, level = 0.9)
  taken <- cumsum(crab$catch)
  expect_close(
    rows[-1], outer(-taken, unlist(tidy(crab_fit, 0.9)[1, c(3, 5, 6)]), `+`)
  )
  expect_close(rows$time, 1:12)
})

test_that("the closing time and its limits are those of the forecast", {
  rows <- predict(crab_fit, data.frame(effort = rep(230, 30)))
  first <- function(x) rows$time[match(TRUE, x <= 30000)]
  expect_close(closing_time(crab_fit, 30000, 230), lapply(rows[6:8], first))
  dose <- coef(crab_fit)[["q"]] * 230 * exp(glance(crab_fit)$dispersion / 2)
  steps <- log(
    100 / coef(crab_fit)[["remaining"]]
  ) / log((2 - dose) / (2 + dose))
  expect_identical(
    closing_time(crab_fit, 100, 230)$estimate, 12 + ceiling(steps)
  )
  expect_message(late <- closing_time(crab_fit, 70000, 230), "already")
  expect_identical(c(late$estimate, late$conf.low), c(12, 12))
  expect_identical(
    unlist(closing_time(crab_fit, 100, 0), FALSE, FALSE), rep(Inf, 3)
  )
})

test_that("dates, weights and seasons carry over to the forecast", {
  years <- rbind(cbind(year = 1, crab), cbind(year = 2, crab))
  years$date <- as.Date("2020-01-01") + 7 * years$week + 365 * years$year
  fit <- fit_depletion_season(
    2 * catch, effort, date, years, "year", weight = 2, correlation = 0
  )
  ends <- years$date[c(12, 24)]
  expect_message(
    closing <- closing_time(fit, c("2" = 30000, "1" = 20000), 230),
    "a step of 7 days"
  )
  alone <- c(
    closing_time(crab_fit, 20000, 230)$estimate,
    closing_time(crab_fit, 30000, 230)$estimate
  )
  expect_identical(closing$estimate, ends + 7 * (alone - 12))
  plain <- predict(crab_fit, data.frame(effort = c(100, 200)))
  both <- predict(fit, data.frame(effort = c(100, 200)))
  expect_identical(both$time, rep(ends, each = 2) + c(7, 14))
  expect_close(both$catch.high, 2 * rep(plain$catch.high, 2))
  one <- predict(
    fit,
    data.frame(
      year = 2, time = ends[2] + c(14, 7), effort = c(200, 100), weight = 3
    )
  )
  expect_close(
    one[c("catch", "remaining")], c(3 * rev(plain$catch), rev(plain$remaining))
  )
  expect_draws(plot(fit, "stock", remaining = 30000, effort = 230))
  expect_refusal(
    predict(fit, data.frame(time = ends[1], effort = 1)), "after the last step"
  )
  expect_refusal(closing_time(fit, 1:3, 1), "one for each season")
  expect_refusal(closing_time(fit, 0, 1), "above 0")
  expect_refusal(closing_time(fit_depletion(c(9, 4, 2)), 1, 1), "`fit` must be")
})

test_that("a stock with no upper limit has a catch, but no last closing time", {
  fit <- quietly(fit_depletion_season(c(50, 57, 52, 58, 55, 59, 54, 60)))
  expect_warning(rows <- predict(fit, data.frame(effort = 2)), "no_decline")
  expect_identical(c(rows$remaining, rows$remaining.high), c(Inf, Inf))
  expect_between(unlist(rows[3:5]), 60, 200)
  expect_gt(rows$remaining.low, 445)
  closing <- quietly(closing_time(fit, 200, 1))
  expect_identical(
    is.finite(unlist(closing, FALSE, FALSE)), c(FALSE, TRUE, FALSE)
  )
})

test_that("the picture draws the stock, its forecast and the target", {
  picture <- plot(crab_fit, "stock", remaining = 30000, effort = 230)
  lines <- drawn(picture, "GeomLine")
  expect_close(lines[[1]]$y, predict(crab_fit)$remaining)
  expect_close(
    lines[[2]]$y[-1],
    predict(crab_fit, data.frame(effort = rep(230, 12)))$remaining
  )
  expect_close(drawn(picture, "GeomHline")$yintercept, 30000)
  expect_close(
    drawn(plot(crab_fit), "GeomLine")$y, fitted(crab_fit) / crab$effort
  )
})

test_that("simulated seasons have the fitted model's errors", {
  withr::local_seed(3)
  season <- busy_season()
  fit <- fit_days(season, mortality = 0.01, recruitment = 12, correlation = 0.7)
  fished <- season$effort > 0
  errors <- t(vapply(simulate(fit, 3000, seed = 1), function(catch) {
    season$catch[fished] <- catch[fished]
    pulse <- coef(fit)[["recruits[12]"]] * (season$time == 12)
    oracle_errors(season, coef(fit)[["N"]], coef(fit)[["q"]], 0.01, pulse)
  }, numeric(23))) / sqrt(glance(fit)$dispersion)
  expect_lt(max(abs(colMeans(errors))), 0.07)
  expect_lt(max(abs(cov(errors) - oracle_correlations(season, 0.7))), 0.1)
})

test_that("seasons that share q keep steps of their own", {
  both <- data.frame(
    kind = rep(c("daily", "weekly"), c(60, 10)), time = c(1:60, 7 * 1:10),
    catch = c(200 * 0.98^(0:59), 700 * 0.93^(0:9)) * c(1.02, 0.98),
    effort = rep(c(10, 35), c(60, 10))
  )
  closing <- function(...) {
    quietly(closing_time(fit_days(both, "kind", ...), 1000, c(10, 35)))$estimate
  }
  expect_close(closing(catchability = ~1), closing(), 0.08)
})

test_that("a season that was not fitted has a forecast that knows nothing", {
  rows <- quietly(
    predict(fit_depletion_season(c(0, 0)), data.frame(effort = 1))
  )
  expect_identical(unlist(rows[3:8], FALSE, FALSE), rep(c(NA, 0, Inf), 2))
})
