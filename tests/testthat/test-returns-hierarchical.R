fit <- fit_returns(returns, year, chum, released, data = otsuchi)

test_that("the chains agree with weighting draws from the prior in R", {
  withr::local_seed(54)
  returns <- c(900, 2400, 1300)
  shares <- c("3" = 0.35, "4" = 0.65)
  draws <- salmon_alone(returns, shares, 2e5)
  small <- quietly(fit_returns(returns, 5:7, shares, level = 0.8))
  found <- mean_of_runs(small, function(fit) returned(fit, 2:3, estimate_parts))
  expected <- rbind(
    salmon_summary(draws, 1, 0.8), salmon_summary(draws, 2, 0.8)
  )
  expect_lt(max(abs(found - expected) / expected[, 2]), 0.25)
})

test_that("alternating, cyclic and failed broods are covered", {
  withr::local_seed(58)
  held <- function(sizes, shares, weak) {
    ages <- as.integer(names(shares))
    split <- rgamma(length(sizes) * length(ages), 30 * shares)
    split <- prop.table(matrix(split, length(sizes), byrow = TRUE), 1)
    river <- make_river(sizes, split, ages)
    fit <- quietly(fit_returns(river$returns, river$year, shares))
    coverage(returned(fit, weak, c("conf.low", "conf.high")), sizes[weak])
  }
  alternating <- rep(c(205, 23, 153, 12, 168, 36, 228, 12) * 1000, 2)
  expect_gte(held(alternating, bench$late_chum, 3:14), 0.9)
  expect_gte(held(rep(c(20000, 3000, 300), 6), bench$coho, 2:17), 0.9)
  failed <- replace(rep(10000, 20), c(6, 14), 300)
  expect_identical(held(failed, chum, c(6, 14)), 1)
})

test_that("forecasts carry a cycle forward, and widen with the years", {
  sizes <- rep(c(20000, 3000, 300), 9)
  river <- make_river(sizes, t(replicate(27, bench$coho)), 2:3)
  cyclic <- fit_returns(river$returns[1:20], river$year[1:20], bench$coho)
  later <- predict(cyclic, ahead = 6)
  expect_equal(later$year, river$year[21:26])
  expect_close(later$estimate, river$returns[21:26], 0.25)
  spans <- with(predict(fit, ahead = 8), conf.high / conf.low)
  expect_gt(min(spans[5:8]), spans[1])
})

test_that("a longer forecast begins with the shorter one", {
  long <- predict(fit, ahead = 12)
  expect_identical(long$year, as.double(22:33))
  expect_identical(long[1, ], predict(fit))
  expect_identical(long[1:10, ], predict(fit, ahead = 10))
  expect_close(long$estimate[12], long$estimate[10], 0.4)
  expect_refusal(predict(fit, ahead = 0), "`ahead` must be a whole number")
})

test_that("a release far ahead is used by the forecast of its year", {
  withr::local_seed(59)
  released <- c(1e6 * exp(rnorm(19)), 1e6, 1e6, 2e7, 1e6)
  returns <- c(NA, NA, released[1:16] * 0.01 * exp(rnorm(16, sd = 0.1)))
  fit <- fit_returns(c(returns, rep(NA, 5)), 1:23, c("2" = 1), released)
  expect_close(predict(fit, ahead = 7)$estimate, 0.01 * released[17:23], 0.25)
})

test_that("broods are positive, add to the returns, and widen at the edges", {
  expect_identical(glance(fit)$status, "ok")
  expect_gt(min(confint(fit, "returned")), 0)
  expect_close(fitted(fit), otsuchi$returns[4:21], 1e-9)
  limits <- returned(fit, column = c("conf.low", "conf.high"))
  ratio <- limits$conf.high / limits$conf.low
  expect_gt(min(ratio[c(1, 21)]), 2 * median(ratio))
  expect_close(
    confint(fit, "rate[5]"), confint(fit, "returned[5]") / otsuchi$released[5]
  )
})

test_that("every run gives one answer, and leaves the user's stream alone", {
  withr::local_seed(55, .rng_kind = "Wichmann-Hill")
  expected <- withr::with_preserve_seed(runif(1))
  again <- fit_returns(returns, year, chum, released, data = otsuchi[21:1, ])
  expect_identical(runif(1), expected)
  for (method in c(tidy, glance, augment, predict)) {
    expect_identical(method(again), method(fit))
  }
})

test_that("several rivers equal their separate fits, however weak", {
  rivers <- data.frame(
    river = rep(c("a", "b", "c", "d"), each = 21), year = 1:21,
    released = otsuchi$released,
    returns = c(rev(otsuchi$returns), otsuchi$returns, rep(c(0, NA), each = 21))
  )
  all <- quietly(
    fit_returns(returns, year, chum, released, data = rivers, by = "river")
  )
  expect_identical(glance(all)$status, c("ok", "ok", "no_catch", "too_few"))
  expect_identical(tidy(keep_groups(all, 2))[-1], tidy(fit))
  expect_match(printed(all, n = 4), "No fish returned")
  expect_draws(plot(all))
})

test_that("a missing year is filled in, and a failed year harms no other", {
  steady <- rep(1000, 15)
  with_year <- function(x) fit_returns(replace(steady, 8, x), 1:15, chum)
  gap <- with_year(NA)
  expect_identical(
    returned(gap, 2:7, "note") == "", c(TRUE, rep(FALSE, 4), TRUE)
  )
  expect_close(returned(gap, 3:6), rep(1000, 4), 0.15)
  for (failed in c(0, 2)) {
    fit <- with_year(failed)
    expect_close(fitted(fit)[8], failed)
    expect_match(printed(fit), "and not of its broods: year 8")
    expect_close(returned(fit, 3:6), 1000 * (1 - rev(chum)), 0.15)
  }
})

test_that("a run that has collapsed, or skips years, is forecast as such", {
  collapsed <- quietly(fit_returns(rep(c(20000, 0), c(13, 7)), 1:20, chum))
  expect_lt(predict(collapsed)$estimate, 10)
  pink <- fit_returns(rep_len(c(20000, 0), 15), 1:15, c("2" = 1))
  expect_lt(predict(pink)$estimate, 100)
})

test_that("fish that were all aged are known, and a small sample is not", {
  counts <- cbind("3" = c(4, 9, 12, 7, 5), "4" = c(20, 11, 14, 30, 8))
  whole <- fit_returns(rowSums(counts), 1:5, ages = counts)
  exact <- counts[1:4, 1] + counts[2:5, 2]
  expect_close(returned(whole, -2:1, c("conf.low", "conf.high")), rep(exact, 2))
  few <- rbind("5" = c("3" = 0, "4" = 12))
  guessed <- fit_returns(1000 * rowSums(counts), 1:5, ages = few)
  expect_gt(min(returned(guessed, -2:1, "std.error")), 100)
})

test_that("ages sharpen their broods, and in the limit give the composition", {
  withr::local_seed(56)
  river <- draw_river(20)
  with_ages <- function(rows, size) {
    samples <- round(size * prop.table(river$at_age, 1))
    samples[-rows, ] <- NA
    fit_returns(river$returns, river$year, chum, ages = samples)
  }
  none <- fit_returns(river$returns, river$year, chum)
  some <- with_ages(11:17, 100)
  errors <- function(fit) returned(fit, 14:17, "std.error")
  expect_lt(max(errors(some) / errors(none)), 0.5)
  expect_close(returned(with_ages(1:17, 2000), 4:17), river$sizes[4:17], 0.02)
})

test_that("ages correct shares that were guessed wrong", {
  early <- c(0.05, 0.65, 0.25, 0.05)
  river <- make_river(
    10000 * rep(c(1, 3, 0.5, 1.5, 0.7), 5), t(replicate(25, early))
  )
  samples <- round(200 * prop.table(river$at_age, 1))
  samples[1:10, ] <- NA
  error <- function(ages) {
    fit <- quietly(fit_returns(river$returns, river$year, chum, ages = ages))
    sqrt(mean((returned(fit, 4:10) - river$sizes[4:10])^2))
  }
  expect_lt(error(samples), error(NULL) / 2)
})

test_that("on simulated rivers it beats the lag rule, and intervals cover", {
  withr::local_seed(57)
  scores <- replicate(10, {
    river <- draw_river(24)
    past <- lapply(river[c("returns", "year")], head, -1)
    model <- quietly(fit_returns(past$returns, past$year, chum))
    error <- function(x) sqrt(mean((x - river$sizes[2:21])^2))
    limits <- returned(model, 1:23, c("conf.low", "conf.high"))
    c(
      error(returned(model, 2:21)) / error(past$returns),
      coverage(limits, river$sizes[1:23]),
      coverage(predict(model), tail(river$returns, 1))
    )
  })
  expect_lt(mean(scores[1, ]), 0.95)
  expect_between(mean(scores[2, ]), 0.92, 0.995)
  expect_gte(mean(scores[3, ]), 0.8)
})

test_that("one age leaves nothing to share out", {
  pink <- fit_returns(c(50, 900, 70, 800, 60), 3:7, c("2" = 1))
  expect_close(confint(pink), rep(c(50, 900, 70, 800, 60), 2), 1e-9)
})

test_that("a lower level narrows limits, and only this model forecasts", {
  expect_true(
    all(confint(fit, "returned", 0.5)[, 2] < confint(fit, "returned")[, 2])
  )
  expect_lt(predict(fit, level = 0.5)$conf.high, predict(fit)$conf.high)
  lag <- fit_returns(returns, year, chum, data = otsuchi, method = "lag")
  expect_refusal(predict(lag), "Only the hierarchical model")
})

test_that("the unit of the returns only rescales the broods", {
  broods <- function(unit) {
    fit <- fit_returns(otsuchi$returns / unit, otsuchi$year, chum)
    returned(fit, 5:15) * unit
  }
  expect_close(broods(1e5), broods(1), 0.1)
})

test_that("chains that settle in different modes are not called converged", {
  # Either age could be the one that nearly all of these fish return at.
  lopsided <- quietly(
    fit_returns(rep(c(1e6, 2e4), 8), 1:16, c("3" = 0.5, "4" = 0.5))
  )
  # Short chains, under priors with little scatter, cannot cross between them.
  lopsided <- upgrade_returns(replace(lopsided, "format", 1L))
  short <- glance(new_returns_fit(lopsided))
  expect_identical(short$status, "not_converged")
  expect_between(glance(fit)$r_hat, 1.0001, 1.1)
})

test_that("a brood not yet seen is forecast from its release", {
  withr::local_seed(56)
  released <- 1e6 * exp(rnorm(24))
  released[23] <- 10 * released[22]
  shares <- matrix(c(0.05, 0.9, 0.05), 24, 3, byrow = TRUE)
  river <- make_river(released * 0.01 * exp(rnorm(24, sd = 0.1)), shares, 1:3)
  returns <- river$returns[match(1:24, river$year)]
  fit <- fit_returns(
    returns, 1:24, c("1" = 0.05, "2" = 0.9, "3" = 0.05), released
  )
  # Only a twentieth of brood 23 has come back.
  expect_close(returned(fit, 23), river$sizes[23], 0.4)
})

test_that("shares that are guessed give wider intervals than the same, given", {
  span <- function(shares) {
    fit <- quietly(fit_returns(returns, year, shares, data = otsuchi))
    median(log(returned(fit, 4:15, "conf.high") / returned(fit, 4:15)))
  }
  expect_gt(span(NULL), span(chum))
})

test_that("a fit in format 2 gives the limits that it gave then", {
  saved <- readRDS(test_path("fixtures", "returns-format-2.rds"))
  # Rounding error alters the draws of a river with fish aged, the second here.
  limits <- confint(saved$fit, level = 0.8)
  expect_close(limits[1:12, ], saved$limits[1:12, ], 1e-4)
  expect_close(limits, saved$limits, 0.25)
  expect_close(
    unlist(predict(saved$fit, level = 0.8)[1, -1]),
    unlist(saved$next_80[1, -1]), 1e-4
  )
  later <- predict(saved$fit, ahead = 2)
  expect_equal(later[c(1, 3), ], saved$next_95, ignore_attr = TRUE)
  expect_match(printed(saved$fit), "2 rivers")
  expect_draws(plot(saved$fit, type = "rivers"))
})

test_that("a fit in format 1 is run again with its own priors", {
  old <- readRDS(test_path("fixtures", "returns-format-1.rds"))$model
  expect_equal(
    confint(old, level = 0.95 + 1e-9), confint(old), tolerance = 1e-4
  )
  expect_close(predict(old, level = 0.5)$estimate, predict(old)$estimate, 1e-4)
})

steady <- c(90, 120, 80, 110, 100, 95, 130, 85, 105, 90, 110, 100) * 100
two_ages <- c("3" = 0.4, "4" = 0.6)

test_that("a sudden dip is pointed out, and a trace of a fish prints as none", {
  dipped <- printed(quietly(
    fit_returns(replace(steady, 6:7, 0), 1:12, two_ages)
  ))
  expect_match(dipped, "around it in year 6 and year 7\\.")
  expect_match(dipped, " 3 +0 +0 to ")
  low <- quietly(fit_returns(replace(steady, 6, 400), 1:12, two_ages))
  expect_match(printed(low), "around it in year 6\\.")
  for (returns in list(steady, replace(steady, 6, 0), c(0, 0, steady[-1:-2]))) {
    fit <- quietly(fit_returns(returns, 1:12, two_ages))
    expect_no_match(printed(fit), "twentieth")
  }
})

test_that("`ages` can name its years as `data` does", {
  river <- data.frame(season = 1:12, run = steady)
  aged <- data.frame(season = 5:6, age_3 = c(30, 40), age_4 = c(60, 50))
  fit <- fit_returns(run, season, ages = aged, data = river)
  expect_identical(fit$aged$year, c(5, 5, 6, 6))
})

test_that("rivers with no fish or no releases are drawn without a fuss", {
  rivers <- data.frame(
    river = rep(c("a", "b"), each = 12), year = 1:12,
    run = c(steady, 0 * steady), fry = rep(c(1e6, NA), each = 12)
  )
  fit <- quietly(fit_returns(run, year, two_ages, fry, NULL, rivers, "river"))
  expect_draws(plot(fit, type = "years"))
  expect_match(plot(fit)$labels$caption, "no releases")
})
