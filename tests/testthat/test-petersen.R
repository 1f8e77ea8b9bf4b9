petersen <- function(...) {
  suppressWarnings(fit_petersen(...), classes = "saiho_warning")
}

test_that("estimates and standard errors are those of FSA 0.10.1", {
  found <- function(method) tidy(petersen(321, 412, 45, method = method))[2:3]
  expect_close(found("petersen"), c(2938.933, 413.4928))
  expect_close(found("chapman"), c(2890, 368.0305))
  expect_close(found("bailey"), c(2882.022, 396.2838))
})

test_that("exact and Bayesian limits agree with a plain search", {
  for (x in list(c(20, 20, 4), c(50, 30, 25), c(9, 60, 9), c(40, 45, 38))) {
    n <- (x[1] + x[2] - x[3]):3e5
    tail <- function(m) phyper(m, x[1], n - x[1], x[2])
    fit <- petersen(x[1], x[2], x[3])
    expect_close(
      confint(fit), range(n[tail(x[3]) > 0.025 & tail(x[3] - 1) < 0.975])
    )
    weight <- dhyper(x[3], x[1], n - x[1], x[2]) / (n + 1) / (n + 2)
    tails <- n[findInterval(c(0.025, 0.975), cumsum(prop.table(weight))) + 1]
    expect_close(confint(fit, type = "bayes"), range(tails, coef(fit)))
  }
})

test_that("Chapman's estimate is unbiased, and the interval covers", {
  chance <- dhyper(0:40, 70, 30, 40)
  possible <- 10:40
  found <- term_limits(petersen(70, 40, possible))
  expect_close(sum(chance[possible + 1] * found$estimate), 100, 1e-10)
  covers <- found$conf.low <= 100 & 100 <= found$conf.high
  expect_between(sum(chance[possible + 1][covers]), 0.95, 0.99)
})

test_that("nothing lies below the fish seen", {
  cases <- expand.grid(m = c(0:6, 20), n = c(0:6, 20), r = 0:6)
  cases <- cases[cases$r <= pmin(cases$m, cases$n), ]
  for (method in names(petersen_methods)) {
    for (type in c("exact", "bayes", "symmetric")) {
      found <- term_limits(
        petersen(m, n, r, cases, method = method), type = type
      )
      above <- as.matrix(found) - with(cases, m + n - r)
      expect_between(above[!is.na(above)], 0, Inf)
      expect_false(any(is.nan(above)))
    }
  }
})

test_that("no recaptures give a lower limit, and say so", {
  expect_warning(fit <- fit_petersen(20, 20, 0), "only a lower limit")
  n <- 40:1000
  expect_close(confint(fit), c(min(n[dhyper(0, 20, n - 20, 20) > 0.025]), Inf))
  expect_identical(
    glance(petersen(c(0, 5), 5, c(0, 5)))$status, c("too_few", "boundary")
  )
})

test_that("vast counts approach the normal interval", {
  fit <- fit_petersen(1e10, 1e10, 1e8)
  expect_close(
    diff(confint(fit)[1, ]), diff(confint(fit, type = "symmetric")[1, ]), 1e-3
  )
})

test_that("sites are sorted, and their residuals keep the user's order", {
  ponds <- data.frame(
    pond = c("w", "e"), m = c(20, 120), n = c(20, 150), r = c(1, 31)
  )
  fit <- fit_petersen(m, n, r, ponds, "pond")
  expect_close(coef(fit), c(121 * 151 / 32, 21 * 21 / 2) - 1)
  expect_close(fitted(fit), ponds$m * ponds$n / rev(coef(fit)))
  expect_match(printed(summary(fit)), "under 7 recaptures at 1 site")
  expect_draws(plot(fit))
  expect_refusal(
    fit_petersen(m, n, r, ponds[c(1, 1), ], "pond"), "row 2 repeats"
  )
})

test_that("impossible counts are refused", {
  expect_refusal(fit_petersen(5, 20, 6), "6 recaptured, but only 5 marked")
  expect_refusal(fit_petersen(50, 5, 6), "6 recaptured, but only 5 caught")
  expect_refusal(fit_petersen(50, NA, 6), "`caught` must be known")
  expect_refusal(fit_petersen(1:3, 1:2, 0), "`caught` has 2 values")
})

test_that("simulated recaptures are hypergeometric", {
  fit <- fit_petersen(50, 40, 20, method = "petersen")
  drawn <- unlist(simulate(fit, 4000, seed = 1))
  expect_close(c(mean(drawn), var(drawn)), c(20, 10 * 60 / 99), 0.06)
  expect_identical(predict(fit), 20)
  drawn <- unlist(simulate(fit_extraction(50, 0.2), 4000, seed = 1))
  expect_close(c(mean(drawn), var(drawn)), c(50, 40), 0.06)
  expect_identical(
    simulate(petersen(5, 5, 0, method = "petersen"))$sim_1, NA_real_
  )
})

test_that("vast samples keep the hypergeometric tails", {
  limits <- confint(fit_petersen(2e8, 2e8, 4e7))
  tails <- phyper(4e7 - 0:1, 2e8, limits - 2e8, 2e8)
  expect_close(c(tails[1], 1 - tails[2]), c(0.025, 0.025), 0.01)
})
