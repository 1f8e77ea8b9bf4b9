histogram <- c(1000, 100, 10, 1)
rates <- c("Z", "F", "M")

test_that("Akamine's histogram gives s = 0.1, or 123/1234 if not truncated", {
  expect_close(coef(fit_mortality(histogram)), c(log(10), 0.1), 1e-9)
  endless <- fit_mortality(histogram, truncated = FALSE)
  expect_close(coef(endless)["s"], 123 / 1234, 1e-9)
})

test_that("the reference values are met for unequal intervals and a closure", {
  fit <- fit_mortality(
    count, to = to, released = 5000, data = unequal_intervals
  )
  expect_close(coef(fit)[rates], c(0.0832701, 0.00575123, 0.0775189))
  alone <- fit_mortality(count, to = to, data = unequal_intervals)
  expect_close(coef(alone), c(0.0832701, exp(-0.0832701)))
  closed <- fit_mortality(count, NULL, to, 2000, effort, data = closed_season)
  expect_close(coef(closed)[c("F", "M")], c(0.00414478, 0.00903214))
})

test_that("with every option, it is the multinomial likelihood written in R", {
  study <- data.frame(
    count = c(140, 61, 0, NA, 47, 9), to = c(2, 3, 7, 9, 12, 20),
    effort = c(1, 2, 0, 1, 3, 0.5), season = c(2, 1.5, 0.5, 0.5, 1, 1)
  )
  log_lik <- function(fishing, natural) {
    chances <- with(
      study, oracle_catch_chances(fishing, natural, to, effort, season)
    )
    oracle_recovery_log_lik(study$count, 0.8 * 0.9 * chances, 3000)
  }
  both <- function(x) log_lik(exp(x[1]), exp(x[2]))
  best <- oracle_maximum(both, c(-3, -2))
  fit <- quietly(fit_mortality(
    count, NULL, to, 3000, effort,
    data = study, season = season, reporting = 0.8, tag_survival = 0.9,
    dispersion = 1
  ))
  expect_close(coef(fit)[c("F", "M")], exp(best$at))
  expect_close(AIC(fit), best$deviance + 4, 1e-8)
  to_rates <- rbind(exp(best$at), diag(exp(best$at)))
  covariance <- to_rates %*% solve(-optimHess(best$at, both)) %*% t(to_rates)
  expect_close(vcov(fit)[rates, rates], covariance, 1e-4)
  gain <- function(term, f, range) {
    rise_at(confint(fit, term), f, range, -best$deviance / 2)
  }
  rises <- c(
    gain("F", log_lik, c(0.01, 1)),
    gain("M", function(natural, fishing) log_lik(fishing, natural), c(0.01, 1)),
    gain(
      "Z", function(total, fishing) log_lik(fishing, total - fishing),
      c(0.01, 0.1)
    )
  )
  expect_close(rises, rep(qchisq(0.95, 1), 6), 1e-4)
})

test_that("without `released`, a closed season is still allowed for", {
  chances <- with(closed_season, oracle_catch_chances(0.01, 0.004, to, effort))
  fit <- quietly(
    fit_mortality(1e6 * chances, NULL, to, NULL, effort, data = closed_season)
  )
  expect_close(coef(fit)["Z"], 0.014)
  leading <- fit_mortality(c(0, 60, 30), effort = c(0, 1, 1))
  expect_close(coef(leading)["s"], 0.5)
})

test_that("known rates are recovered, and intervals cover", {
  withr::local_seed(41)
  to <- c(1, 2, 4, 7, 8, 12)
  effort <- c(1, 1, 2, 0, 1, 1)
  chances <- oracle_catch_chances(0.05, 0.12, to, effort)
  runs <- draw_recoveries(1000, 800, chances, to = to, effort = effort)
  fit <- quietly(
    fit_mortality(count, NULL, to, 800, effort, data = runs, by = "run")
  )
  truth <- c(Z = 0.17, s = exp(-0.17), F = 0.05, M = 0.12)
  for (term in names(truth)) {
    expect_close(median(term_of(fit, term)$estimate), truth[term], 0.015)
    expect_between(coverage(term_of(fit, term), truth[[term]]), 0.93, 0.97)
  }
  expect_between(mean(glance(fit)$status == "poor_fit"), 0.012, 0.04)
})

test_that("the fit test is Pearson's, and scales intervals when it fails", {
  count <- c(300, 70, 140, 33, 46)
  fit <- quietly(fit_mortality(count))
  binomial <- quietly(fit_mortality(count, dispersion = 1))
  chances <- coef(fit)[["s"]]^(0:4)
  statistic <- chisq.test(count, p = chances, rescale.p = TRUE)$statistic
  expect_close(
    glance(fit)[c("statistic", "df", "dispersion")],
    c(statistic, 3, (statistic + 2) / 5)
  )
  expect_identical(glance(fit)$status, "poor_fit")
  level <- pchisq((statistic + 2) / 5 * qf(0.5, 1, 5), 1)
  expect_close(confint(fit, level = 0.5), confint(binomial, level = level))
})

test_that("the unit of a weight does not matter", {
  fit <- function(unit) tidy(fit_mortality(unit * c(12.1, 7.2, 5.3, 2.4)))[-1]
  expect_close(fit(0.001), fit(1))
})

test_that("rates can be restated for another unit of time", {
  fit <- function(...) {
    tidy(
      fit_mortality(
        count, to = to, released = 5000, data = unequal_intervals, ...
      )
    )
  }
  expect_close(fit(per = 365)[-2, -1], 365 * fit()[-2, -1])
  expect_close(fit(per = 30)[2, c(2, 4, 5)], fit()[2, c(2, 4, 5)]^30)
})

test_that("a grouped fit equals the separate fits, in any order of rows", {
  withr::local_seed(42)
  runs <- draw_recoveries(12, 15, oracle_catch_chances(0.2, 0.5, 1:4), to = 1:4)
  fit <- function(rows, ...) {
    quietly(fit_mortality(count, to = to, released = 15, data = rows, ...))
  }
  together <- fit(runs[sample(nrow(runs)), ], by = "run")
  apart <- lapply(unname(split(runs, ~run)), fit)
  for (table in list(tidy, glance, augment)) {
    expect_equal(table(together)[-1], do.call(rbind, lapply(apart, table)))
  }
  expect_false(any(is.nan(c(confint(together), vcov(together)))))
})

test_that("the regression is lm() on the logs, and exact for unequal widths", {
  count <- c(120, 70, 30, 22, 9, 3)
  line <- lm(log(count) ~ seq_along(count))
  fit <- fit_mortality(count, released = 2000, method = "regression")
  total <- -coef(line)[[2]]
  expect_close(term_of(fit, "Z"), c(total, -rev(confint(line)[2, ])))
  expect_close(coef(fit)["F"], total * 254 / 2000 / (1 - exp(-6 * total)))
  to <- c(1, 2, 5, 12)
  exact <- 1000 * oracle_catch_chances(0.1, 0.2, to)
  unequal <- quietly(fit_mortality(exact, to = to, method = "regression"))
  expect_close(coef(unequal)["Z"], 0.3, 1e-9)
})

test_that("a zero count hands the regression over to the likelihood", {
  count <- c(20, 9, 0, 3, 1)
  fit <- quietly(fit_mortality(count, method = "regression"))
  expect_identical(coef(fit), coef(fit_mortality(count)))
  expect_match(printed(fit), "a zero count.*the likelihood's is given")
})

test_that("Chapman and Robson's estimates are those that FSA 0.10.1 gives", {
  fit <- fit_mortality(
    c(31, 120, 70, 30, 22, 9, 3), 1:7,
    start = 2, method = "chapman_robson"
  )
  expect_close(coef(fit), c(0.703195505, 247 / (254 + 247 - 1)), 1e-8)
  expect_close(tidy(fit)$std.error, c(0.0511113069, 0.022381462412), 1e-8)
})

test_that("both classical methods recover a known Z", {
  withr::local_seed(43)
  runs <- draw_recoveries(500, 5000, oracle_catch_chances(0.2, 0.2, 1:25))
  fit <- function(rows, method) {
    term_of(
      quietly(fit_mortality(count, data = rows, by = "run", method = method)),
      "Z"
    )
  }
  line <- fit(runs[rep(1:25 <= 6, 500), ], "regression")
  for (z in list(line, fit(runs, "chapman_robson"))) {
    expect_close(mean(z$estimate), 0.4, 0.01)
    expect_between(coverage(z, 0.4), 0.92, 0.98)
  }
})

test_that("a group that falls back on the likelihood is named as such", {
  table <- data.frame(year = rep(1:2, each = 4), n = c(9, 6, 4, 2, 9, 0, 4, 2))
  expect_message(
    fit <- fit_mortality(n, data = table, by = "year", method = "regression"),
    "no estimate for year 2", class = "saiho_message"
  )
  expect_identical(glance(fit)$method, c("regression", "ml"))
})

test_that("a survival near 1 prints with its figures", {
  fit <- fit_mortality(c(1000, 500, 250), to = 1:3 * 1000)
  expect_match(printed(fit), sprintf("%.5f", 0.5^(1 / 1000)), fixed = TRUE)
})

test_that("Chapman and Robson's estimate from rates has no unit", {
  rates <- c(1.2, 0.81, 0.6, 0.33, 0.2, 0.15, 0.11)
  curve <- function(x) quietly(fit_mortality(x, method = "chapman_robson"))
  mean_age <- weighted.mean(0:6, rates)
  expect_close(coef(curve(rates))["s"], mean_age / (1 + mean_age))
  for (unit in c(0.01, 37)) {
    expect_close(tidy(curve(unit * rates))[-1], tidy(curve(rates))[-1])
  }
  expect_close(coef(curve(1000 * rates)), coef(curve(rates)), 1e-3)
})

test_that("the regression's error of F is that of repeated releases", {
  withr::local_seed(44)
  runs <- draw_recoveries(400, 1e5, oracle_catch_chances(0.02, 0.08, 1:8))
  fit <- quietly(fit_mortality(
    count, released = 1e5, data = runs, by = run, method = "regression"
  ))
  rows <- tidy(fit)[tidy(fit)$term == "F", ]
  expect_close(sqrt(mean(rows$std.error^2)), sd(rows$estimate), 0.12)
})

test_that("a catch curve's F and M have the errors of the delta method", {
  count <- c(120, 70, 30, 22, 9, 3)
  # Chapman and Robson take the watch to be endless.
  watch <- c(chapman_robson = Inf, regression = 12)
  for (method in names(watch)) {
    fishing <- function(total) total * 254 / 2000 / pexp(watch[[method]], total)
    fit <- fit_mortality(count, to = 1:6 * 2, released = 2000, method = method)
    rows <- tidy(fit)
    total <- rows$estimate[1]
    slope <- (fishing(total + 1e-6) - fishing(total - 1e-6)) / 2e-6
    binomial <- fishing(total)^2 * (1 / 254 - 1 / 2000)
    slopes <- c(1, slope, 1 - slope)
    expect_close(
      vcov(fit)[rates, rates],
      rows$std.error[1]^2 * slopes %o% slopes +
        binomial * c(0, 1, -1) %o% c(0, 1, -1)
    )
    expect_close(rows$estimate[3:4], c(0, total) + c(1, -1) * fishing(total))
  }
  expect_close(
    confint(fit, c("F", "M")),
    rows$estimate[3:4] + rows$std.error[3:4] %o% qt(c(0.025, 0.975), 4)
  )
})

test_that("the width of an interval only rescales a catch curve's rates", {
  for (count in list(c(120, 70, 30, 22, 9, 3), c(9.5, 5.1, 3.2, 1.1))) {
    fit <- function(...) {
      tidy(fit_mortality(count, ..., method = "chapman_robson"))[-1]
    }
    expect_close(fit(to = 5 * seq_along(count), per = 5), fit())
  }
})

test_that("M has its upper limit when every tag comes back", {
  count <- c(9900, 99, 1)
  log_lik <- function(natural, fishing) {
    chances <- oracle_catch_chances(fishing, natural, 1:3)
    oracle_recovery_log_lik(count, chances, 1e4)
  }
  for (dispersion in c(1, 3)) {
    fit <- quietly(
      fit_mortality(count, released = 1e4, dispersion = dispersion)
    )
    found <- rise_at(confint(fit, "M")[2], log_lik, c(3, 6), c(logLik(fit)))
    expect_close(found, dispersion * qchisq(0.95, 1), 1e-3)
  }
})

test_that("weights that all come back at once have an infinite Z", {
  for (later in list(0, c(0, 0), numeric(4))) {
    fit <- quietly(fit_mortality(c(49.75, later)))
    expect_identical(unlist(term_of(fit, "Z"), FALSE, FALSE), c(Inf, 0, Inf))
  }
})

test_that("print() calls a dispersion moderated only if it was", {
  said <- function(...) printed(quietly(fit_mortality(...)))
  expect_match(said(c(300, 70, 140, 33, 46)), "moderated")
  expect_match(
    said(c(11, 8, 4, 4, 1, 1), released = 30, dispersion = "estimate"),
    "as estimated"
  )
})
