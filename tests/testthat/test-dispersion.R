test_that("the bass fail the fit test, and get the widened interval", {
  fit <- fit_quietly(catch, effort, bass)
  test <- glance(fit)
  expect_identical(test$status, "poor_fit")
  expect_close(test$p.value, 0.00033, 0.01)
  expect_close(test[c("df", "dispersion")], c(8, 28.9055 / 8))
  expect_close(term_of(fit), c(1120.44, 882.767, 2016.88))
})

test_that("the blue crab's binomial interval is absurd, and auto mends it", {
  widened <- fit_quietly(catch, effort, crab)
  expect_close(term_of(widened), c(341298, 315572, 387008))
  binomial <- term_of(fit_quietly(catch, effort, crab, dispersion = 1))
  expect_between(unlist(binomial[-1]) / 341298, 0.996, 1.004)
})

test_that("an estimated dispersion takes an F threshold", {
  survey <- data.frame(catch = darter$catch, effort = 1)
  for (method in c("chisq", "ml")) {
    fit <- fit_depletion(survey$catch, method = method, dispersion = "estimate")
    alone <- oracle_fit(survey, method, 9.03702 / 5 * qf(0.95, 1, 5))
    joint <- oracle_fit(survey, method, 9.03702 / 5 * 2 * qf(0.95, 2, 5))
    expect_close(term_of(fit), alone$N)
    expect_close(term_of(fit, type = "joint"), joint$N)
  }
})

test_that("a known dispersion scales the threshold and the variances", {
  survey <- data.frame(catch = darter$catch, effort = 1)
  fit <- fit_depletion(survey$catch, dispersion = 2.5)
  expected <- oracle_fit(survey, "chisq", 2.5 * qchisq(0.95, 1))
  expect_close(term_of(fit), expected$N)
  expect_close(vcov(fit), 2.5 * vcov(fit_depletion(survey$catch)), 1e-12)
})

test_that("the fit test puts 2.5% in each tail, and auto scales on the high", {
  withr::local_seed(9)
  test <- glance(fit_quietly(draw_removals(4000, 5000, 0.3, rep(1, 5))))
  high <- test$statistic > qchisq(0.975, 3)
  expect_identical(test$status == "poor_fit", high)
  expect_identical(test$dispersion != 1, high)
  expect_between(mean(high), 0.018, 0.032)
  expect_between(mean(test$p.value > 0.975), 0.018, 0.032)
})

test_that("a fit that is too good is noted, but not narrowed", {
  fit <- fit_depletion(catch, effort, unequal)
  expect_identical(glance(fit)$dispersion, 1)
  expect_match(printed(fit), "closer than chance.*smoothed or adjusted")
})

test_that("the unit of weight only rescales the result", {
  kilograms <- crab$catch * 0.45359237
  for (method in c("chisq", "ml", "leslie", "delury")) {
    fit <- function(unit) {
      fit_quietly(kilograms / unit, crab$effort, method = method)
    }
    for (unit in c(1e-3, 1e3, 1e9)) {
      expect_close(tidy(fit(unit))[-1], tidy(fit(1))[-1] / c(unit, 1), 1e-6)
      expect_identical(glance(fit(unit))$status, glance(fit(1))$status)
    }
  }
})

test_that("weights are scaled, and have no fit test", {
  fit <- fit_depletion(darter$catch / 1000)
  expect_close(glance(fit)$dispersion, 9.03702 / 5 / 1000)
  expect_identical(glance(fit)$p.value, NA_real_)
  expect_match(printed(fit), "taken as weights.*scaled by a dispersion")
})

test_that("scaled intervals cover where binomial ones do not", {
  withr::local_seed(10)
  # Fish that are caught in schools of 20 have a dispersion of 20.
  catches <- 20 * draw_removals(2000, 1000, 0.2, rep(1, 8))
  covers <- function(dispersion) {
    coverage(term_of(fit_quietly(catches, dispersion = dispersion)), 20000)
  }
  expect_between(covers("auto"), 0.93, 0.97)
  expect_lt(covers(1), 0.5)
})

test_that("an impossible dispersion is refused", {
  for (dispersion in list(0, -1, NA, Inf, "none", c(1, 2), TRUE)) {
    expect_refusal(
      fit_depletion(c(9, 4), dispersion = dispersion), "`dispersion` must be"
    )
  }
})

test_that("a failed test on few passes widens the interval but keeps it", {
  for (catch in list(c(500, 190, 110), c(900, 40, 20), c(400, 90, 70, 10))) {
    survey <- data.frame(catch, effort = 1)
    profile <- function(abundance) {
      along <- function(p) oracle_chisq(abundance, p, survey)
      oracle_minimum(along, c(0.01, 0.99))$value
    }
    least <- oracle_minimum(profile, sum(catch) * c(1, 3))$value
    scale <- (least + 5 - (length(catch) - 2)) / 5
    fit <- fit_quietly(catch)
    expect_close(glance(fit)$dispersion, scale)
    threshold <- scale * qf(0.95, 1, 5)
    expect_close(
      profile(confint(fit, "N", type = "joint")[2]) - least,
      scale * 2 * qf(0.95, 2, 5)
    )
    binomial <- term_of(fit_quietly(catch, dispersion = 1))
    stretch <- log(term_of(fit)$conf.high / binomial$estimate) /
      log(binomial$conf.high / binomial$estimate)
    expect_close(stretch, sqrt(threshold / qchisq(0.95, 1)))
    expect_match(printed(fit), "moderated towards 1")
  }
  expect_lt(term_of(fit_quietly(c(196, 155, 0)))$conf.high, 1000)
  estimated <- fit_quietly(c(500, 190, 110), dispersion = "estimate")
  expect_identical(term_of(estimated)$conf.high, Inf)
})

test_that("auto is never narrower than the binomial, in any family", {
  withr::local_seed(11)
  catches <- 4 * draw_removals(300, 100, 0.5, rep(1, 3))
  long <- data.frame(
    id = c(row(catches)), day = c(col(catches)), n = c(catches)
  )
  fitters <- list(
    function(...) fit_depletion(catches, ...),
    function(...) fit_mortality(n, data = long, by = id, ...),
    function(...) fit_sightings(n, day, 1000, long, id, ...)
  )
  for (fit in fitters) {
    auto <- quietly(fit(dispersion = "auto"))
    widened <- tidy(auto)
    binomial <- tidy(quietly(fit(dispersion = 1)))
    expect_true(all(widened$conf.low <= binomial$conf.low * (1 + 1e-6)))
    expect_true(all(widened$conf.high >= binomial$conf.high * (1 - 1e-6)))
    test <- glance(auto)[glance(auto)$status == "poor_fit", ]
    expect_gt(nrow(test), 20)
    expect_true(all(test$dispersion < test$statistic))
  }
})

test_that("a tagging study's dispersion is moderated in the same way", {
  test <- chi_square_columns(c(9, 30, 1), c(1, 8, 1))
  expect_equal(
    study_dispersion(test, "auto", pool = FALSE),
    list(value = c(13 / 5, 30 / 8, 1), df = c(5, 8, Inf))
  )
})

close_counts <- c(90, 55, 33, 20, 12)

test_that("two fits of one model agree under each rule that they share", {
  for (counts in list(close_counts, c(90, 70, 20, 30, 5))) {
    for (rule in list("auto", "at_least_1", 0.5)) {
      one <- quietly(fit_mortality(counts, released = 900, dispersion = rule))
      yearly <- quietly(
        fit_tag_returns(counts, 900, "hoenig", dispersion = rule)
      )
      expect_close(confint(one, "M"), confint(yearly, "M"))
      columns <- c("statistic", "df", "dispersion")
      expect_close(glance(one)[columns], glance(yearly)[columns], 1e-4)
    }
  }
  floored <- fit_tag_returns(
    close_counts, 900, "hoenig", dispersion = "estimate"
  )
  expect_identical(glance(floored)$dispersion, 1)
})

test_that("an estimate that makes intervals far too narrow gets a warning", {
  fitters <- list(
    function(x, ...) fit_mortality(x, released = 900, ...), fit_depletion
  )
  for (fit in fitters) {
    expect_warning(
      narrow <- fit(close_counts, dispersion = "estimate"), "at_least_1"
    )
    share <- sqrt(glance(narrow)$dispersion * qf(0.95, 1, 3) / qchisq(0.95, 1))
    expect_match(printed(narrow), paste0(signif(100 * share, 2), "% of their"))
    expect_identical(
      confint(expect_silent(fit(close_counts, dispersion = "at_least_1"))),
      confint(fit(close_counts, dispersion = 1))
    )
    expect_silent(fit(c(90, 50, 38, 18, 13), dispersion = "estimate"))
    # Weights have no variance of their own to fall short of.
    weights <- close_counts / 7
    expect_identical(
      confint(expect_silent(fit(weights, dispersion = "estimate"))),
      confint(fit(weights, dispersion = "at_least_1"))
    )
  }
})

test_that("a very high F threshold still gives the profile's lower limit", {
  withr::local_seed(12)
  for (i in 1:30) {
    counts <- c(rmultinom(1, 160, c(0.8, 0.13, 0.07)))
    fit <- quietly(fit_mortality(
      counts, released = 200, truncated = FALSE, dispersion = "estimate"
    ))
    # With F free, the profile of Z is the geometric likelihood.
    log_lik <- function(z) sum(counts * dgeom(0:2, -expm1(-z), log = TRUE))
    expect_close(
      2 * (log_lik(coef(fit)[["Z"]]) - log_lik(confint(fit, "Z")[1])),
      glance(fit)$dispersion * qf(0.95, 1, glance(fit)$df), 1e-3
    )
  }
})
