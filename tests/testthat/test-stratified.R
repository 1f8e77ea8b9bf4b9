fit <- fit_trap()

# Published values -------------------------------------------------------------

test_that("Junction City agrees with BTSPAS, but for its unmarked week", {
  weeks <- read.csv(shared_file("field", "junction-city.csv"))
  fit <- trap_fit(marked, unmarked + recaptured, recaptured, week, weeks)
  expect_between(total_of(fit)[1], 5.07e6, 6.86e6)
  expect_between(5.65e6, total_of(fit)[2], total_of(fit)[3])
  expect_close(summary(fit)$pooled$estimate, 4.03e6, 0.002)
  expect_false(summary(fit)$pooled$safe)
  # The hatchery's fish are not smoothed into the week before them.
  fish <- by_occasion(fit, "N")
  expect_gt(fish[weeks$week == 40], 1000 * fish[weeks$week == 39])
})

test_that("the Harrison River agrees with SPAS, with no strata pooled", {
  weeks <- read.csv(shared_file("field", "harrison.csv"))
  weeks$caught <- weeks$unmarked + colSums(weeks[3:8])
  fit <- trap_fit(marked, caught, recaptured1:recaptured6, week, weeks)
  expect_close(total_of(fit)[1] + sum(weeks$marked), 73440, 0.1)
})

# Algebra, and plain R ---------------------------------------------------------

test_that("with many recaptures, each stratum has its own Petersen estimate", {
  p <- c(0.3, 0.05, 0.1, 0.5)
  fish <- c(2e5, 4e6, 3e6, 1e5)
  fit <- trap_fit(rep(1e6, 4), (fish + 1e6) * p, 1e6 * p)
  expect_close(by_occasion(fit, "N"), fish, 0.002)
  expect_close(by_occasion(fit, "p"), p, 0.002)
  error <- fish * sqrt((1 - p) / p * (1 / 1e6 + 1 / fish))
  expect_close(by_occasion(fit, "N", "std.error"), error, 0.15)
  expect_close(total_abundance(fit)$std.error, sqrt(sum(error^2)), 0.15)
  expect_close(fitted(fit), 1e6 * p, 0.002)
})

test_that("one stratum has the limits of a beta distribution", {
  fit <- trap_fit(2000, 50100, 100)
  expect_close(total_of(fit)[-1], 5e4 / qbeta(c(0.975, 0.025), 100, 1900), 0.03)
})

test_that("recaptures in later strata give Darroch's estimate", {
  arriving <- t(vapply(0:4, function(i) {
    c(numeric(i), 0.5, 0.3, 0.2, numeric(4 - i))
  }, numeric(7)))
  p <- c(0.2, 0.2, 0.05, 0.1, 0.2, 0.2, 0.2)
  fish <- drop(c(1e5, 4e5, 9e5, 3e5, 1e5) %*% arriving)
  back <- 1e5 * t(t(arriving) * p)
  fit <- trap_fit(rep(1e5, 5), fish * p + colSums(back), back)
  expect_close(total_of(fit)[1], sum(fish), 0.01)
  expect_close(by_occasion(fit, "p")[2:6], p[2:6], 0.1)
  expect_close(fitted(fit), rowSums(back), 0.01)
})

test_that("so do marks that mix both ways, and all stay within the strata", {
  back <- rbind(c(600, 300, 100), c(200, 600, 200), c(100, 300, 600))
  unmarked <- c(1000, 8000, 1000)
  fit <- trap_fit(rep(1e4, 3), unmarked + colSums(back), back)
  expect_close(total_of(fit)[1], sum(unmarked * solve(back, rep(1e4, 3))), 0.05)
})

test_that("marks that arrive after the last stratum are allowed for", {
  back <- 1e4 * (diag(0.04, 4) + 0.06 * (row(diag(4)) + 1 == col(diag(4))))
  fit <- trap_fit(rep(1e4, 4), 5000 + colSums(back), back)
  expect_close(by_occasion(fit, "N"), rep(5e4, 4), 0.1)
})

test_that("the posterior is that of importance sampling in plain R", {
  withr::local_seed(1)
  marked <- c(15, 12, 0, 14)
  unmarked <- c(2, 4, 0, 3)
  fished <- c(1, 0.5, 0, 1)
  flow <- c(3, 5, 6, 2)
  delayed <- rbind(c(1, 1, 0, 0), c(0, 1, 0, 0), 0, c(0, 0, 0, 3))
  for (back in list(diag(c(2, 0, 0, 4)), delayed)) {
    fit <- trap_fit(
      marked, ifelse(fished > 0, unmarked + colSums(back), NA), back,
      fished = fished, capture = ~flow, level = 0.5
    )
    draws <- oracle_trap(marked, unmarked, back, fished, flow)
    quartiles <- function(x) t(apply(cbind(x), 2, quantile, c(0.25, 0.75)))
    expect_close(confint(fit, "p"), quartiles(draws$p), 0.2)
    expect_close(confint(fit, "N")[, 1] + 3, quartiles(draws$N)[, 1] + 3, 0.25)
    total <- rowSums(fit$settings$draws[[1]]$missed) + sum(unmarked)
    expect_close(quartiles(total), quartiles(rowSums(draws$N)), 0.3)
  }
})

# Known truths -----------------------------------------------------------------

test_that("the run is covered where the efficiency falls as it peaks", {
  withr::local_seed(1)
  bell <- exp(-((1:12 - 6) / 2)^2 / 2)
  covered <- replicate(20, {
    fish <- round(1e5 * proportions(bell * rlnorm(12, 0, 0.3)))
    trap <- bench$simulate_trap(fish, plogis(-2 - 1.5 * bell), rep(400, 12))
    found <- summary(trap_fit(marked, caught, recaptured, data = trap))
    covers <- function(x) x$conf.low <= sum(fish) && sum(fish) <= x$conf.high
    c(covers(found$total), covers(found$pooled), found$pooled$safe)
  })
  expect_gte(sum(covered[1, ]), 17)
  expect_identical(sum(covered[2:3, ]), 0L)
})

test_that("a total's limit moves out by the bias that its residuals show", {
  quantiles <- function(fit) {
    total <- rowSums(fit$settings$draws[[1]]$missed) + sum(fit$strata$unmarked)
    quantile(total, c(0.025, 0.975), type = 6)
  }
  for (peak in c(2, 40)) {
    back <- c(12, 12, 12, peak, 12, 12, 12)
    fit <- trap_fit(rep(100, 7), c(5, 20, 50, 2000, 50, 20, 5) + back, back)
    expected <- 100 * by_occasion(fit, "p")
    bias <- weighted.mean(
      (back - expected) / (expected + 1), by_occasion(fit, "N")
    )
    moved <- exp(-c(max(0, bias), min(0, bias)))
    expect_identical(bias < 0, peak == 2)
    expect_close(total_of(fit)[-1], quantiles(fit) * moved, 0.01)
  }
})

test_that("a covariate's effect is recovered, and fills strata with no marks", {
  withr::local_seed(2)
  flow <- runif(30, 10, 50)
  side <- rep(c("left", "right"), 15)
  p <- plogis(-1 - 0.05 * flow + 0.6 * (side == "right"))
  trap <- bench$simulate_trap(rep(2e4, 30), p, rep(c(3000, 3000, 0), 10))
  fit <- trap_fit(
    marked, caught, recaptured, time, trap, capture = ~ flow + side
  )
  effects <- tidy(fit, component = "coefficients")
  expect_identical(effects$term[1:3], c("(Intercept)", "flow", "sideright"))
  expect_close(effects$estimate[1:3], c(-1, -0.05, 0.6), 0.15)
  expect_close(by_occasion(fit, "p"), p, 0.15)
})

test_that("the spread and correlation of the efficiency are recovered", {
  withr::local_seed(3)
  own <- stats::filter(0.3 * rt(150, 4), 0.6, "recursive")
  trap <- bench$simulate_trap(rep(1e4, 150), plogis(c(own) - 2), rep(5e3, 150))
  effects <- tidy(
    trap_fit(marked, caught, recaptured, data = trap),
    component = "coefficients"
  )
  expect_close(tail(effects$estimate, 2), c(0.3 / sqrt(1 - 0.6^2), 0.6), 0.2)
})

# Gaps -------------------------------------------------------------------------

test_that("a trap that ran half the time saw half the fish, less surely", {
  whole <- trap_fit(rep(1e4, 5), rep(3000, 5), rep(1000, 5))
  half <- trap_fit(
    rep(1e4, 5), c(3000, 3000, 2000, 3000, 3000), rep(1000, 5),
    fished = c(1, 1, 0.5, 1, 1)
  )
  expect_close(by_occasion(half, "N"), rep(2e4, 5), 0.08)
  error <- function(fit) by_occasion(fit, "N", "std.error")[3]
  expect_gt(error(half), 3 * error(whole))
  expect_close(glance(half)$interpolated, 0.1, 0.08)
})

test_that("a stratum with no catch data lies between its neighbours", {
  fish <- by_occasion(fit, "N")
  expect_between(fish[5], fish[6], fish[4])
  shares <- glance(fit)[c("interpolated", "uncalibrated")]
  expect_close(shares, c(fish[4] / 2 + fish[5], fish[1] + fish[5]) / sum(fish))
  expect_match(
    printed(fit), sprintf("%.0f%% is interpolated", 100 * shares$interpolated)
  )
})

test_that("longer strata have more fish at the same rate", {
  fit <- trap_fit(
    rep(1e4, 6), c(2000, 2000, 3000, NA, 2000, 2000), c(1, 1, 1, 0, 1, 1) * 1e3,
    time = c(0, 7, 14, 28, 50, 57)
  )
  expect_close(by_occasion(fit, "N")[4], 1e4 * 22 / 7, 0.2)
})

# Properties -------------------------------------------------------------------

test_that("the estimates add up, and lie within limits above the catch", {
  rows <- tidy(fit)
  expect_named(rows, c("time", "term", "estimate", "std.error", limit_columns))
  expect_identical(rows$time, rep(as.double(11:17), each = 2))
  expect_close(sum(by_occasion(fit, "N")), total_of(fit)[1], 1e-12)
  expect_true(
    all(rows$conf.low <= rows$estimate & rows$estimate <= rows$conf.high)
  )
  caught <- with(trap_weeks, caught - recaptured)
  expect_true(all(by_occasion(fit, "N", "conf.low") >= caught, na.rm = TRUE))
  expect_true(all(confint(fit, level = 0.5)[, 2] < confint(fit)[, 2]))
  expect_lt(total_of(fit, level = 0.5)[3], total_of(fit)[3])
  expect_refusal(total_abundance(fit, between = TRUE), "`between` is for")
})

test_that("a fit is repeatable, and leaves the user's random numbers alone", {
  withr::local_seed(1)
  before <- .Random.seed
  shuffled <- fit_trap(trap_weeks[c(3, 7, 1, 5, 2, 6, 4), ])
  expect_identical(.Random.seed, before)
  expect_identical(tidy(shuffled), tidy(fit))
  expect_equal(fitted(shuffled), fitted(fit)[c(3, 7, 1, 5, 2, 6, 4)])
})

test_that("each run of `by` is as if fitted alone, and they are independent", {
  years <- cbind(year = rep(2021:2024, each = 7), river = "Alder", trap_weeks)
  all <- fit_trap(years, by = "year")
  expect_identical(tidy(all)$estimate, rep(tidy(fit)$estimate, 4))
  each <- total_abundance(all, "year")
  expect_identical(each$conf.high, rep(total_of(fit)[[3]], 4))
  whole <- total_abundance(all, "river")
  expect_close(whole$estimate, 4 * each$estimate[1])
  expect_between(whole$std.error / each$std.error[1], 1.8, 2.8)
  expect_identical(
    run_timing(all, 0.5)$estimate, rep(run_timing(fit, 0.5)$estimate, 4)
  )
})

test_that("the recaptures are fitted, predicted and simulated by release", {
  expect_identical(predict(fit), fitted(fit))
  expect_equal(fitted(fit) + residuals(fit), trap_weeks$recaptured)
  chance <- (fitted(fit) / trap_weeks$marked)[2]
  expect_close(chance, by_occasion(fit, "p")[2], 0.03)
  expect_close(
    residuals(fit, "pearson")[2],
    (22 - 200 * chance) / sqrt(200 * chance * (1 - chance))
  )
  expect_close(rowMeans(simulate(fit, 2000, seed = 1)), fitted(fit), 0.03)
})

test_that("a fit that was saved opens whole", {
  path <- withr::local_tempfile()
  saveRDS(fit, path)
  expect_identical(
    total_of(readRDS(path), level = 0.8), total_of(fit, level = 0.8)
  )
})
