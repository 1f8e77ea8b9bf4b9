# Pearson's chi-square of `hits` in `trials` at a given chance.
miss <- function(hits, trials, chance) {
  (hits - trials * chance)^2 / (trials * chance * (1 - chance))
}

fit <- quietly(fit_jolly_seber(jolly))
limits_of <- function(term, i) {
  unlist(by_occasion(fit, term, c("conf.low", "conf.high"))[i, ])
}

test_that("at each limit of N, the least chi-square is the threshold", {
  # Occasion 2 of Kato's tables: n = 146, s = 143, m = 10, r = 80, z = 14.
  least <- function(abundance) {
    chi_square <- function(x) {
      marked <- 10 + 25 * x[1]
      miss(80, 143, x[2]) + miss(14, marked - 10, x[2]) +
        miss(10, marked, x[3]) + miss(136, abundance - marked, x[3])
    }
    start <- c(1, 0.55, 146 / abundance)
    nlminb(start, chi_square, lower = 0.01, upper = c(5, 0.9, 0.9))$objective
  }
  expect_close(vapply(limits_of("N", 2), least, 0), rep(qchisq(0.95, 1), 2))
})

test_that("so it is at each limit of phi", {
  # Occasion 4 has s = 202 and r = 71; the next m = 53, z = 89, s = 214, r =
  # 109.
  least <- function(phi) {
    chi_square <- function(x) {
      miss(71, 202, phi / (x[1] + (1 - x[1]) / x[2])) +
        miss(53, 53 + 89, x[1]) + miss(109, 214, x[2])
    }
    nlminb(c(0.4, 0.5), chi_square, lower = 0.1, upper = 0.9)$objective
  }
  expect_close(vapply(limits_of("phi", 4), least, 0), rep(qchisq(0.95, 1), 2))
})

test_that("the marked fraction has Wilson's interval", {
  wilson <- prop.test(10, 146, correct = FALSE)$conf.int
  expect_close(limits_of("marked_fraction", 2), wilson)
})

test_that("on thin data, limits nest and hold the fish known to be alive", {
  withr::local_seed(28)
  truth <- draw_studies(400, c(40, rep(10, 5)), 0.7, c(0.3, 0.1, 0.9, 0.2))
  known <- truth$study$caught + occasion_counts(truth$study)$missed
  for (method in c("jolly", "seber")) {
    fit <- quietly(fit_jolly_seber(truth$study, method))
    wide <- tidy(fit)
    narrow <- tidy(fit, level = 0.5)
    chain <- cbind(
      wide$conf.low, narrow$conf.low, wide$estimate, narrow$conf.high,
      wide$conf.high
    )
    expect_false(all(is.na(rowSums(chain))))
    expect_true(all(chain[, -5] <= chain[, -1] + 1e-6, na.rm = TRUE))
    expect_false(any(is.nan(c(chain, wide$std.error))))
    expect_false(any(is.na(wide$estimate) & wide$note == ""))
    floor <- if (method == "jolly") known else truth$study$caught
    expect_gte(min(by_occasion(fit, "N", "conf.low") - floor, na.rm = TRUE), 0)
    expect_gt(open_coverage(fit, "N", truth$N, 3:4), 0.93)
  }
})

test_that("symmetric limits are the estimate and its standard errors", {
  symmetric <- confint(fit, "N[2]", type = "symmetric")
  expect_close(symmetric, 511.4 + c(-1, 1) * qnorm(0.975) * 149.5, 1e-3)
})

test_that("a survival that cannot be estimated still has a lower limit", {
  # Of the first release, 6 in 20 were alive later. The second was never seen.
  study <- recaptures_from_histories(
    c("110", "101", "100", "010"), c(4, 2, 14, 9)
  )
  rows <- tidy(suppressWarnings(fit_jolly_seber(study)))
  phi <- rows[rows$term == "phi", ][1, ]
  expect_identical(c(phi$estimate, phi$conf.high), c(NA, Inf))
  expect_gt(phi$conf.low, prop.test(6, 20, correct = FALSE)$conf.int[1])
})
