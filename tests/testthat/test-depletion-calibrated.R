calibrated <- function(..., level = 0.95) {
  quietly(term_of(fit_depletion(...), type = "calibrated", level = level))
}

# The likelihood ratio for N, from the closed form of the best p.
plain_ratio <- function(catch, abundance) {
  profile <- function(n) {
    total <- sum(catch)
    escapes <- length(catch) * n - sum(cumsum(catch))
    shares <- c(total, escapes)[c(total, escapes) > 0]
    lgamma(n + 1) - lgamma(n - total + 1) + sum(
      shares * log(shares / sum(shares))
    )
  }
  best <- optimize(
    function(x) profile(sum(catch) + expm1(x)), c(0, 12), maximum = TRUE
  )
  2 * (max(best$objective, profile(sum(catch))) - profile(abundance))
}

# Its tail, summed over every possible survey.
exact_tail <- function(catch, abundance) {
  p <- sum(catch) / (sum(catch) + 3 * abundance - sum(cumsum(catch)))
  surveys <- as.matrix(expand.grid(rep(list(0:abundance), 3)))
  surveys <- surveys[rowSums(surveys) %in% seq_len(abundance), ]
  chances <- apply(
    cbind(surveys, abundance - rowSums(surveys)), 1, dmultinom,
    prob = c(p, p, p, 1) * (1 - p)^(0:3)
  )
  likely <- chances > 1e-6
  ratios <- apply(surveys[likely, ], 1, plain_ratio, abundance)
  sum(chances[likely][ratios >= plain_ratio(catch, abundance) - 1e-6])
}

test_that("the limits are where the exact tail of the ratio crosses 5%", {
  for (catch in list(c(4, 2, 0), c(9, 3, 1))) {
    high <- calibrated(catch)$conf.high
    expect_gt(exact_tail(catch, high), 0.04)
    expect_lt(exact_tail(catch, high + 1), 0.06)
    expect_gt(high, term_of(fit_quietly(catch, method = "ml"))$conf.high)
  }
})

test_that("large catches give the likelihood interval", {
  for (survey in list(data.frame(darter, effort = 1), unequal)) {
    likelihood <- term_of(fit_depletion(catch, effort, survey, method = "ml"))
    expect_close(
      calibrated(survey$catch, survey$effort)[-1], likelihood[-1], 0.02
    )
  }
})

test_that("it covers small stocks, and is bounded more often than chi-square", {
  withr::local_seed(1)
  catches <- draw_removals(300, 20, 0.6, rep(1, 3))
  found <- calibrated(catches)
  expect_between(coverage(found, 20), 0.93, 0.99)
  usual <- term_of(fit_quietly(catches))
  expect_lt(mean(found$conf.high == Inf), 0.75 * mean(usual$conf.high == Inf))
})

test_that("it neither follows nor moves the seed, and its levels nest", {
  withr::local_seed(2)
  catches <- rbind(mixed_sites, draw_removals(12, 30, 0.4, rep(1, 3)))
  rownames(catches) <- NULL
  seed <- .Random.seed
  limits <- lapply(
    c(0.5, 0.9, 0.95, 0.99), function(level) calibrated(catches, level = level)
  )
  expect_identical(.Random.seed, seed)
  runif(1)
  expect_identical(calibrated(catches), limits[[3]])
  side <- function(name) vapply(limits, `[[`, numeric(20), name)
  ladder <- cbind(
    rowSums(catches, TRUE), side("conf.low")[, 4:1], side("conf.high")
  )
  expect_false(any(apply(ladder, 1, is.unsorted)))
})

test_that("a scaled interval is left as it is, and a regression has none", {
  expect_identical(calibrated(bass$catch), term_of(fit_quietly(bass$catch)))
  expect_refusal(calibrated(600:1), "up to 500 passes")
  expect_refusal(calibrated(bass$catch, method = "leslie"), "`type` must be")
})

test_that("the user is told of sites that cannot be calibrated", {
  fit <- quietly(fit_depletion(rbind(c(4, 2, 0), c(9.5, 4.2, 2.2))))
  expect_message(
    confint(fit, type = "calibrated"), "at 1 site", class = "saiho_message"
  )
})
