recruited <- c(1000, 900, 810, 1029, 926, 834, 750, 675, 608, 547, 492, 443)

test_that("independent errors give the reference values, and those of nls()", {
  fit <- fit_depletion_season(catch, effort, week, crab, correlation = 0)
  expect_close(term_of(fit), c(350082, 321862, 402820))
  line <- nls(
    log(catch / effort) ~ log(q * (N - cumsum(catch) + catch / 2)), crab,
    list(N = 35e4, q = 5e-4), nls.control(tol = 1e-8)
  )
  expect_close(coef(fit)[1:2], coef(line))
  expect_close(logLik(fit), logLik(line), 1e-7)
  expect_close(AIC(fit), AIC(line), 1e-7)
  expect_close(glance(fit)$dispersion, sigma(line)^2)
  expect_close(residuals(fit, "pearson"), residuals(line), 1e-3)
  expect_close(fitted(fit), crab$effort * exp(fitted(line)))
  expect_close(residuals(fit), crab$catch - fitted(fit))
  total <- sum(crab$catch)
  expect_close(term_of(fit, "remaining"), term_of(fit) - total)
  expect_close(term_of(fit, "exploitation"), total / term_of(fit)[c(1, 3, 2)])
})

test_that("a pulse of recruits is found, named and estimated", {
  expect_warning(fit_depletion_season(recruited), "jumps at time 4 ")
  fit <- fit_depletion_season(recruited, recruitment = 4)
  expect_close(coef(fit)[c("N", "recruits[4]")], c(10000, 3000), 1e-3)
  expect_identical(glance(fit)$status, "ok")
})

test_that("with every option, it is generalised least squares written in R", {
  withr::local_seed(1)
  season <- busy_season()
  correlations <- oracle_correlations(season, 0.5)
  pulse <- season$time == 12
  squares <- function(x) {
    errors <- oracle_errors(
      season, 1e4 * x[1], x[2] / 1e3, x[4] / 100, 1e4 * x[3] * pulse
    )
    oracle_squares(errors, correlations)
  }
  terms <- function(x) {
    end <- oracle_stock(
      1e4 * x[1], x[4] / 100, season$catch, 1e4 * x[3] * pulse
    )$end
    rate <- sum(season$catch) / 1e4 / (x[1] + x[3])
    c(1e4 * x[1], x[2] / 1e3, end[30], rate, 1e4 * x[3], x[4] / 100)
  }
  best <- least_of(squares, c(5, 4, 2, 1))
  fit <- fit_days(season, mortality = NULL, recruitment = 12, correlation = 0.5)
  expect_close(coef(fit), terms(best$par), 1e-4)
  variance <- best$objective / (23 - 4)
  slopes <- apply(diag(1e-6, 4), 2, function(step) {
    (terms(best$par + step) - terms(best$par - step)) / 2e-6
  })
  inverse <- solve(optimHess(best$par, squares) / (2 * variance))
  expect_close(vcov(fit), slopes %*% inverse %*% t(slopes), 5e-3)
  spread <- best$objective / 23 * correlations
  expect_close(logLik(fit), -(23 + c(determinant(2 * pi * spread)$modulus)) / 2)
  expect_identical(attr(logLik(fit), "df"), 5)
  limits <- confint(fit, level = 0.6)
  for (k in seq_len(nrow(limits))) {
    rises <- vapply(limits[k, ], function(limit) {
      held <- function(x) squares(x) + 1e4 * (terms(x)[k] / limit - 1)^2
      (least_of(held, best$par)$objective - best$objective) / variance
    }, 0)
    expect_close(rises, rep(qf(0.6, 1, 19), 2), 5e-3)
  }
})

test_that("the correlation and its df come from the restricted likelihood", {
  withr::local_seed(2)
  season <- bench$simulate_season(
    1e5, 0.04, rep(c(1, 2, 1, 0), 10), 0, 0.1, 0.6
  )
  fit <- fit_days(season)
  errors <- oracle_errors(season, coef(fit)[["N"]], coef(fit)[["q"]])
  stock <- oracle_stock(coef(fit)[["N"]], 0, season$catch)$middle
  x <- cbind(1, 1e4 / stock[season$effort > 0])
  grid <- ppoints(200)
  parts <- vapply(grid, function(correlation) {
    inverse <- solve(oracle_correlations(season, correlation))
    information <- t(x) %*% inverse %*% x
    left <- errors - x %*% solve(information, t(x) %*% inverse %*% errors)
    squares <- c(t(left) %*% inverse %*% left)
    c(
      sqrt(det(inverse) / det(information)) * squares^(-28 / 2),
      log(squares * solve(information)[2, 2])
    )
  }, numeric(2))
  weight <- prop.table(parts[1, ])
  expect_close(glance(fit)$correlation, sum(weight * grid), 0.01)
  added <- cov.wt(cbind(parts[2, ]), weight, method = "ML")$cov
  df <- 2 / (2 / 28 + c(added))
  known <- fit_days(season, correlation = glance(fit)$correlation)
  expect_close(coef(fit), coef(known))
  level <- pf(qf(0.95, 1, df), 1, 28)
  expect_close(confint(fit), confint(known, level = level), 5e-3)
  rows <- tidy(fit, type = "symmetric")[1, ]
  expect_close(
    (rows$conf.high - rows$estimate) / rows$std.error, qt(0.975, df), 0.01
  )
  expect_identical(glance(fit)$npar, 4L)
})

test_that("known stocks are recovered and covered, with correlated errors", {
  withr::local_seed(3)
  seasons <- do.call(rbind, lapply(1:200, function(id) {
    cbind(id, bench$simulate_season(1e5, 0.04, rep(1, 40), 0.005, 0.15, 0.6))
  }))
  fit <- fit_days(seasons, "id", mortality = 0.005)
  expect_close(median(term_of(fit)$estimate), 1e5, 0.02)
  expect_between(coverage(term_of(fit), 1e5), 0.91, 0.99)
  left <- seasons$left[seasons$time == 40]
  expect_between(coverage(term_of(fit, "remaining"), left), 0.91, 0.99)
  expect_lt(mean(glance(fit)$status != "ok"), 0.07)
  expect_close(mean(glance(fit)$correlation), 0.6, 0.1)
  alone <- fit_days(seasons[seasons$id == 7, ], mortality = 0.005)
  expect_identical(tidy(keep_groups(fit, 7), 0.8)[-1], tidy(alone, 0.8))
})

test_that("no result depends on the unit of catch, effort or time", {
  withr::local_seed(4)
  season <- busy_season()
  season$catch[17] <- 0
  fit <- fit_days(season, mortality = 0.01, recruitment = 12)
  other <- transform(
    season, catch = catch / 1e6, effort = 60 * effort, time = 7 * time
  )
  scaled <- fit_days(other, mortality = 0.01 / 7, recruitment = 84)
  unit <- c(1e-6, 1 / 60, 1e-6, 1, 1e-6)
  expect_close(tidy(scaled)[-(1:2)], tidy(fit)[-(1:2)] * unit, 1e-4)
  expect_equal(glance(scaled), glance(fit), tolerance = 1e-5)
})

two_seasons <- function() {
  rbind(
    cbind(year = 1, bench$simulate_season(1e5, 0.05, rep(1, 30), sd = 0.1)),
    cbind(year = 2, bench$simulate_season(4e5, 0.05, rep(0.02, 8), sd = 0.1))
  )
}

test_that("shared catchability bounds a weak season, as least squares does", {
  withr::local_seed(5)
  seasons <- two_seasons()
  apart <- fit_days(seasons, "year")
  expect_identical(unname(confint(apart, "N")[2, 2]), Inf)
  fit <- fit_days(seasons, "year", catchability = ~1, correlation = 0)
  seasons$taken <- ave(
    seasons$catch, seasons$year, FUN = cumsum
  ) - seasons$catch / 2
  line <- nls(
    log(catch / effort) ~ b + log(N[year] - taken), seasons,
    list(N = c(1e5, 4e5), b = -3), nls.control(tol = 1e-7)
  )
  expect_close(term_of(fit)$estimate, coef(line)[1:2])
  expect_close(vcov(fit)[c(1, 5), c(1, 5)], vcov(line)[1:2, 1:2], 0.05)
  expect_close(AIC(fit), AIC(line))
  effects <- tidy(fit, component = "coefficients")
  expect_close(effects[2:3], coef(summary(line))[3, 1:2], 0.03)
  expect_close(
    effects$conf.high - effects$estimate, qt(0.975, 35) * effects$std.error
  )
  expect_close(total_abundance(fit)[4:5], colSums(confint(fit, "N")))
  expect_identical(
    confint(keep_groups(fit, 2), level = 0.8), confint(fit, level = 0.8)[5:8, ]
  )
  expect_match(printed(fit), "Catchability is shared: ~1")
})

test_that("a formula's effects are recovered, and an odd season is named", {
  withr::local_seed(6)
  seasons <- do.call(rbind, lapply(1:6, function(id) {
    q <- 0.04 * 1.8^(id > 3)
    cbind(
      id, new = id > 3, bench$simulate_season(1e5, q, rep(1, 30), sd = 0.03)
    )
  }))
  fit <- fit_days(seasons, "id", catchability = ~new)
  effects <- tidy(fit, component = "coefficients")
  expect_identical(effects$term, c("(Intercept)", "newTRUE"))
  expect_close(effects$estimate, log(c(0.04, 1.8)), 0.05)
  odd <- fit_days(seasons[seasons$id <= 4, ], "id", catchability = ~1)
  expect_match(glance(odd)$status[4], "own_q")
  expect_match(printed(keep_groups(odd, 4)), "q is higher than")
})

test_that("each test of the residuals is that of one more variable in lm()", {
  withr::local_seed(7)
  day <- 1:24
  effort <- rep(c(3, 0.3, 3), each = 8)
  changes <- list(
    jump = list(q = 0.03, recruits = 2e4 * (day == 15)),
    late_start = list(q = 0.03 * exp(pmin(0, day - 5) / 5)),
    outlier = list(q = 0.03 / (1 + (day == 9))),
    trend = list(q = 0.02 * exp(day / 40))
  )
  for (status in names(changes)) {
    season <- do.call(
      bench$simulate_season,
      c(list(1e5, effort = effort, sd = 0.03), changes[[status]])
    )
    fit <- fit_days(season, correlation = 0)
    expect_identical(glance(fit)$status, status)
    stock <- oracle_stock(coef(fit)[["N"]], 0, season$catch)$middle
    added <- list(
      jump = (day >= 15) / stock, late_start = pmin(0, day - 5),
      outlier = day == 9,
      trend = day
    )
    test <- coef(
      summary(lm(residuals(fit, "pearson") ~ I(1 / stock) + added[[status]]))
    )[3, ]
    tried <- c(jump = 21 / 2, late_start = 8 / 2, outlier = 24, trend = 1)
    expect_close(
      glance(fit)[c("statistic", "df", "p.value")],
      c(test[3], 21, 4 * tried[[status]] * test[4]), 1e-3
    )
  }
  expect_match(printed(fit), "seems to rise .* remaining too high")
})

test_that("a fit that rests on one step, or on a wrong unit of M, says so", {
  expect_warning(
    fit_depletion_season(c(crab$catch, 3), c(crab$effort, 2)), "low at time 13"
  )
  expect_warning(
    fit_depletion_season(replace(recruited, 12, 900), recruitment = c(4, 12)),
    "one step at 12"
  )
  expect_warning(
    fit_depletion_season(catch, effort, week, crab, mortality = 0.3),
    "96% of the fish die"
  )
})

test_that("a season that scatters more than the others is named", {
  withr::local_seed(10)
  seasons <- rbind(
    cbind(id = 1, bench$simulate_season(1e5, 0.02, rep(1, 80), sd = 0.1)),
    cbind(id = 2, bench$simulate_season(1e5, 0.02, rep(1, 30), sd = 0.4))
  )
  fit <- fit_days(seasons, "id", catchability = ~1, correlation = 0)
  expect_identical(glance(fit)$status, c("ok", "own_scatter"))
  squares <- tapply(residuals(fit, "pearson")^2, seasons$id, sum) / c(77, 30)
  tail <- pf(squares[[2]] / squares[[1]], 30, 77, lower.tail = FALSE)
  expect_close(glance(fit)$p.value[2], 6 * tail, 1e-3)
})

test_that("a late start leaves the early catches in N, and out of the fit", {
  catch <- c(200, 500, 930, 837, 753, 678, 610, 549, 494, 445)
  expect_warning(fit_depletion_season(catch), "`start = 3`")
  fit <- fit_depletion_season(catch, start = 3)
  expect_close(coef(fit)[["N"]], 10000, 2e-3)
  expect_identical(which(is.na(fitted(fit))), 1:2)
  expect_equal(
    tidy(fit), tidy(fit_depletion_season(catch, c(NA, NA, rep(1, 8))))
  )
})

test_that("weak data get a status, and never stop the other seasons", {
  catches <- list(
    no_catch = numeric(5), too_few = c(9, 5), no_decline = c(5, 7, 6, 8, 7, 9),
    no_scatter = 1000 * 0.9^(0:5), unbounded = c(10, 12, 9, 11, 8, 10, 9),
    many_zeros = c(30, 22, 19, 11, 9, 8, 3, 4, 2, 0, 2, 0, 1),
    ok = crab$catch / crab$effort
  )
  seasons <- data.frame(
    kind = factor(rep(names(catches), lengths(catches)), names(catches)),
    catch = unlist(catches)
  )
  said <- conditions_of(
    fit <- fit_depletion_season(
      catch, 1, NULL, seasons, "kind", correlation = 0
    )
  )
  expect_length(said, 1)
  expect_identical(glance(fit)$status, names(catches))
  expect_identical(term_of(fit)$estimate[1:3], c(NA, NA, Inf))
  expect_close(term_of(fit)$estimate[4], 1e4)
  expect_identical(
    is.finite(term_of(fit)$conf.high), rep(c(FALSE, TRUE), c(5, 2))
  )
  expect_identical(coef(fit)[10:12], c(0, Inf, 0), ignore_attr = TRUE)
  expect_gt(term_of(fit)$conf.low[3], 42)
  expect_false(any(is.nan(c(vcov(fit), confint(fit, level = 0.8)))))
  expect_match(printed(summary(fit), n = 7), "half the lowest catch per effort")
  for (type in c("estimates", "index", "stock", "residuals")) {
    expect_draws(plot(fit, type))
  }
  expect_draws(plot(fit, "stock", remaining = 1, effort = 1))
  shared <- quietly(update(fit, catchability = ~1))
  expect_identical(is.finite(term_of(shared)$conf.high), 1:7 > 1)
  expect_false(is.na(AIC(shared)))
})

test_that("steady effort cannot separate M, and a long closure can", {
  fit <- fit_depletion_season(crab$catch / crab$effort)
  expect_warning(update(fit, mortality = NULL), "cannot separate natural")
  withr::local_seed(8)
  effort <- rep(c(1, 0, 1), each = 20)
  season <- bench$simulate_season(1e5, 0.04, effort, 0.02, 0.05)
  fit <- fit_days(season, mortality = NULL, correlation = 0)
  expect_identical(glance(fit)$status, "ok")
  expect_close(coef(fit)[c("N", "M")], c(1e5, 0.02), 0.1)
  squares <- function(N, mortality) {
    39 * var(oracle_errors(season, N, 1, mortality))
  }
  least <- squares(coef(fit)[["N"]], coef(fit)[["M"]])
  region <- confidence_region(fit, 0.9)
  expect_close(
    mapply(squares, region$N, region$M) / least - 1,
    rep(2 * qf(0.9, 2, 37) / 37, nrow(region))
  )
  level <- pf(2 * qf(0.9, 2, 37), 1, 37)
  expect_close(range(region$N), confint(fit, "N", level), 1e-3)
  expect_draws(plot(fit, "region"))
  expect_refusal(confidence_region(fit_days(season)), "`mortality = NULL`")
})

test_that("fit_depletion() finds runs in a long series, and points here", {
  expect_warning(
    fit <- fit_depletion(recruited + 0.5), "fit_depletion_season()",
    fixed = TRUE
  )
  expect_identical(glance(fit)$status, "runs")
  expect_match(printed(quietly(fit_depletion(recruited))), "in long runs")
  withr::local_seed(9)
  sound <- glance(
    quietly(fit_depletion(draw_removals(2000, 5000, 0.1, rep(1, 12))))
  )
  expect_between(mean(sound$status == "runs"), 0.012, 0.035)
})

test_that("every term follows an infinite N, in each season that shares it", {
  rising <- c(50, 57, 52, 58, 55, 59, 84, 90, 86, 92)
  fit <- quietly(fit_depletion_season(
    c(rising, 2 * rising), 1, NULL, data.frame(id = rep(1:2, each = 10)), "id",
    recruitment = 7, catchability = ~1
  ))
  expect_identical(unname(coef(fit)), rep(c(Inf, 0, Inf, 0, Inf), 2))
  exact <- quietly(fit_depletion_season(1000 * 0.9^(0:5)))
  expect_close(confint(exact, "N")[1], sum(1000 * 0.9^(0:5)))
})

test_that("a small stock before a large pulse is found", {
  withr::local_seed(11)
  season <- bench$simulate_season(
    1e3, 0.15, rep(1, 24), 0.02, 0.01, 0, 1e6 * (1:24 == 9)
  )
  fit <- fit_days(season, mortality = 0.02, recruitment = 9)
  expect_close(coef(fit)[c("N", "recruits[9]")], c(1e3, 1e6), 0.02)
})

test_that("the Durbin-Watson tail is that of residuals about a line", {
  withr::local_seed(12)
  left <- qr.resid(qr(cbind(1, 1:10)), matrix(rnorm(4e5), 10))
  statistic <- colSums(diff(left)^2) / colSums(left^2)
  chances <- c(0.025, 0.2, 0.5)
  found <- durbin_watson_tail(quantile(statistic, chances), 10)
  expect_close(found, chances, 0.1)
})
