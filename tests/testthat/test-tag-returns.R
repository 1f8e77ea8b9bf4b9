triangle <- function(rows) {
  years <- length(rows[[1]])
  t(vapply(rows, function(x) c(rep(NA, years - length(x)), x), numeric(years)))
}

# Adult mallards, from Brownie and others.
mallards <- triangle(list(
  c(10, 13, 6, 1, 1, 3, 1, 2, 0), c(58, 21, 16, 15, 13, 6, 1, 1),
  c(54, 39, 23, 18, 11, 10, 6), c(44, 21, 22, 9, 9, 3), c(55, 39, 23, 11, 12),
  c(66, 46, 29, 18), c(101, 59, 30), c(97, 22), 21
))
ringed <- c(231, 649, 885, 550, 943, 1077, 1250, 938, 312)
walleye <- triangle(list(c(72, 44, 8), c(74, 30), 54))
tagged <- c(1048, 844, 989)

# `first` scales the fishing of each release's first year.
oracle_returns <- function(fishing, natural, releases, tagged = 1, first = 1) {
  t(vapply(seq_len(releases), function(i) {
    own <- fishing[i:length(fishing)]
    own[1] <- own[1] * first
    total <- own + natural
    alive <- exp(total - cumsum(total))
    c(numeric(i - 1), tagged * alive * own / total * -expm1(-total))
  }, fishing))
}

test_that("the mallards give Brownie's estimates", {
  free <- fit_tag_returns(mallards, ringed)
  expect_close(
    coef(free)[c("S[1]", "S[4]", "f[2]")], c(0.5791, 0.8417, 0.0907), 5e-4
  )
  constant <- quietly(update(free, survival = ~1, recovery = ~1))
  expect_close(coef(constant)[c("S[1]", "f[1]")], c(0.6345, 0.0698), 1e-3)
  expect_close(anova(constant, free)$statistic[2], 34.50, 1e-3)
  zeros <- fit_tag_returns(replace(mallards, is.na(mallards), 0), ringed)
  expect_identical(coef(zeros), coef(free))
})

test_that("Hoenig's model gives the rates of fishmethods::irm_h()", {
  fit <- fit_tag_returns(walleye, tagged, "hoenig", reporting = 0.18)
  expect_identical(round(unname(coef(fit)), 3), c(0.554, 0.697, 0.431, 0.157))
})

test_that("with one release it is fit_mortality()", {
  counts <- c(90, 55, 42, 20)
  fit <- fit_tag_returns(counts, 900, "hoenig", 0.8)
  alone <- fit_mortality(counts, released = 900, reporting = 0.8)
  expect_close(confint(fit, c("F[1]", "M")), confint(alone, c("F", "M")))
})

test_that("effort and unmixed tags agree with the likelihood in R", {
  effort <- c(2, 3, 2, 4, 3, 3, 5, 4, 2)
  fit <- quietly(fit_tag_returns(
    mallards, ringed, "hoenig", 0.5, 0.9, effort = effort, mixed = FALSE,
    dispersion = 1
  ))
  log_lik <- function(x) {
    cells <- oracle_returns(x[1] * effort / 2, x[2], 9, 0.45, x[3] / x[1])
    sum(mallards * log(cells), na.rm = TRUE) +
      sum((ringed - rowSums(mallards, TRUE)) * log(1 - rowSums(cells)))
  }
  best <- oracle_maximum(log_lik, c(0.1, 0.3, 0.1), 0.01, 1)
  expect_close(coef(fit)[c("F[1]", "M", "F_new[1]")], best$at, 1e-4)
  increase <- vapply(confint(fit, "M"), function(natural) {
    held <- function(x) log_lik(c(x[1], natural, x[2]))
    oracle_maximum(held, c(0.1, 0.1), 0.01, 1)$deviance
  }, 0) - best$deviance
  expect_close(increase, rep(qchisq(0.95, 1), 2), 1e-4)
})

test_that("known rates are recovered, with more years than releases", {
  withr::local_seed(1)
  fishing <- c(0.2, 0.4, 0.3, 0.1, 0.3)
  cells <- oracle_returns(fishing, 0.25, 3)
  counts <- t(apply(cells, 1, function(p) rmultinom(1, 1e5, c(p, 1 - sum(p)))))
  colnames(counts) <- 2011:2016
  fit <- fit_tag_returns(counts[, -6], rep(1e5, 3), "hoenig")
  expect_close(coef(fit), c(fishing, 0.25), 0.05)
  rows <- tidy(fit_tag_returns(counts[, -6], rep(1e5, 3)))
  expect_close(rows$estimate[1:2], exp(-0.25 - fishing[1:2]), 0.02)
  expect_identical(rows$note[3:4], rep("confounded", 2))
  expect_identical(rows$occasion[1], 2011)
})

test_that("a row for each tag counts years from its own release", {
  release <- as.Date(rep(c("2020-05-01", "2021-06-01"), 3:2))
  back <- as.Date(
    c("2020-09-01", "2021-04-30", "2021-05-01", "2022-05-31", "2022-06-01")
  )
  fish <- c("2020" = 50, "2021" = 40)
  fit <- quietly(fit_tag_returns(back, fish, release_date = release))
  expect_identical(augment(fit)$count, c(2, 1, 0, 1, 1))
  expect_error(
    fit_tag_returns(back - 200, fish, release_date = release), "before its"
  )
  expect_close(
    coef(quietly(fit_mortality_times(back, release_date = release))),
    coef(quietly(fit_mortality_times(as.double(back - release))))
  )
})

test_that("impossible returns are errors, and weak ones get a status", {
  expect_error(fit_tag_returns(walleye, c(100, 844, 989)), "124 returned")
  expect_error(fit_tag_returns(replace(walleye, 2, 1), tagged), "before its")
  expect_error(fit_tag_returns(walleye, tagged, reporting = 0.5), "not apply")
  status <- function(...) glance(quietly(fit_tag_returns(...)))$status
  expect_identical(status(0 * walleye, tagged), "no_catch")
  expect_identical(status(c(9, 5, 2), 100), "too_few")
  expect_identical(status(replace(mallards, 73, 60), ringed), "poor_fit")
})

test_that("every generic works", {
  fit <- fit_tag_returns(mallards, ringed, recovery = ~time)
  expect_close(diag(vcov(fit)), tidy(fit)$std.error^2)
  expect_close(sum(simulate(fit, 100, 1)) / 100, 1066, 0.02)
  expect_match(printed(summary(fit)), "Brownie")
  expect_draws(plot(fit))
  expect_draws(plot(fit, "residuals"))
})

test_that("a column of totals or of release years is not a year of returns", {
  table <- data.frame(y1 = 72, y2 = 44, y3 = 8)
  for (stray in list(c(Total = 124), c(year = 2001))) {
    with_stray <- cbind(table, t(stray))
    expect_refusal(fit_tag_returns(with_stray, 5000), "only the years")
  }
})

test_that("a dispersion of 4 doubles the standard errors", {
  error <- function(dispersion) {
    tidy(fit_tag_returns(walleye, tagged, dispersion = dispersion))$std.error
  }
  expect_close(error(4), 2 * error(1))
})

test_that("a year without effort can have no returns", {
  fit <- function(returns) {
    fit_tag_returns(returns, tagged, "hoenig", effort = c(1, 0, 1))
  }
  expect_refusal(fit(walleye), "above zero wherever tags were returned")
  closed <- quietly(fit(replace(walleye, 4:5, 0)))
  expect_identical(coef(closed)[["F[2]"]], 0)
})

test_that("a survival at its limit of 1 sets the status", {
  status <- function(x) glance(quietly(fit_tag_returns(x, tagged[1:2])))$status
  expect_identical(status(rbind(c(70, 90), c(NA, 40))), "boundary")
  expect_identical(status(rbind(c(70, 30), c(NA, 60))), "ok")
})

test_that("a row can count several tags", {
  rows <- data.frame(
    out = c(1, 1, 1, 2, 2, 3) + 2000, back = c(1, 2, 3, 2, 3, 3) + 2000,
    n = c(72, 44, 8, 74, 30, 54)
  )
  fish <- setNames(tagged, 2001:2003)
  fit <- fit_tag_returns(back, fish, release_date = out, data = rows, count = n)
  expect_close(coef(fit), coef(fit_tag_returns(walleye, tagged)))
  expect_message(
    suppressWarnings(
      fit_tag_returns(back, fish, release_date = out, data = rows)
    ),
    "count = n"
  )
  expect_refusal(fit_tag_returns(walleye, tagged, count = 2), "given as rows")
})

test_that("years that the columns skip leave S a yearly rate", {
  for (years in list(c(2001, 2003, 2005, 2007), c(2001, 2002, 2005, 2006))) {
    gap <- outer(years, years, function(from, to) to - from)
    counts <- round(1e6 * 0.1 * 0.7^gap * (gap >= 0))
    colnames(counts) <- sprintf("%d/%02d", years, years - 1999)
    expect_message(fit <- fit_tag_returns(counts, rep(1e6, 4)), "S is per year")
    expect_close(coef(fit), rep(c(0.7, 0.1), 3:4), 1e-4)
    expect_identical(unique(tidy(fit)$occasion), years)
  }
  hoenig <- function() quietly(fit_tag_returns(counts, rep(1e6, 4), "hoenig"))
  expect_refusal(hoenig(), "for every year")
  expect_refusal(fit_tag_returns(counts[, 4:1], rep(1e6, 4)), "in order")
})

test_that("a release named by year goes to that year", {
  cells <- round(1e6 * oracle_returns(rep(0.2, 4), 0.25, 3))[-2, ]
  dimnames(cells) <- list(c(2001, 2003), 2001:2004)
  fit <- fit_tag_returns(cells, c(1e6, 1e6), "hoenig", effort = 1)
  expect_close(coef(fit), c(rep(0.2, 4), 0.25), 1e-3)
  table <- data.frame(year = c(2001, 2003), n = 1e6, cells, row.names = NULL)
  named <- fit_tag_returns(X2001:X2004, n, "hoenig", effort = 1, data = table)
  expect_close(coef(named), coef(fit))
  expect_refusal(
    fit_tag_returns(cells, c("2003" = 1e6, "2001" = 2e6)), "name other years"
  )
})

test_that("an unfinished last year is pointed out, and can be left out", {
  withr::local_seed(1)
  release <- rep(as.Date(paste0(2018:2021, "-10-01")), each = 3000)
  back <- release + floor(365.25 * rexp(12000, 0.5))
  fish <- setNames(rep(3000, 4), 2018:2021)
  fit <- function(end, ...) {
    seen <- back <= as.Date(end) & seq_along(back) %% 5 < 3
    fit_tag_returns(
      back[seen], fish, "hoenig", release_date = release[seen], ...
    )
  }
  expect_warning(part <- fit("2021-12-31"), "`last_year = 2020`")
  expect_match(printed(part), "F is too low")
  expect_message(whole <- fit("2021-12-31", last_year = 2020), "3000 fish rel")
  expect_close(coef(whole), c(0.3, 0.3, 0.3, 0.2), 0.2)
  expect_identical(
    coef(whole), coef(quietly(fit("2021-09-30", last_year = 2020)))
  )
  expect_silent(fit("2022-09-30"))
})

test_that("the errors, fitted returns and fit test agree with plain R", {
  counts <- triangle(list(c(72, 44, 18, 9), c(74, 30, 21), c(54, 33)))
  fit <- fit_tag_returns(counts, tagged, survival = ~1, recovery = ~1)
  chances <- function(x) x[2] * x[1]^(col(counts) - row(counts)) + 0 * counts
  with_rest <- function(x, whole) cbind(x, whole - rowSums(x, TRUE))
  log_lik <- function(x) {
    sum(with_rest(counts, tagged) * log(with_rest(chances(x), 1)), na.rm = TRUE)
  }
  terms <- c("S[1]", "f[1]")
  at <- coef(fit)[terms]
  covariance <- oracle_covariance(log_lik, at)
  expect_close(vcov(fit)[terms, terms], covariance, 1e-4)
  effects <- tidy(fit, component = "coefficients")
  expect_close(effects$estimate, qlogis(at))
  expect_close(
    effects$std.error^2, diag(oracle_delta(qlogis, at, covariance)), 1e-4
  )
  expected <- tagged * chances(at)
  expect_close(fitted(fit), na.omit(c(t(expected))))
  pearson <- (counts - expected) / sqrt(expected * (1 - chances(at)))
  expect_close(residuals(fit, "pearson"), na.omit(c(t(pearson))))
  expected <- with_rest(expected, tagged)
  squares <- (with_rest(counts, tagged) - expected)^2 / expected
  expect_close(
    glance(fit)[c("statistic", "df", "npar", "nobs")],
    c(sum(squares, na.rm = TRUE), 9 - 2, 2, sum(tagged))
  )
})

test_that("anova() tests only the models of returns that nest", {
  brownie <- function(...) quietly(fit_tag_returns(mallards, ringed, ...))
  hoenig <- function(...) brownie("hoenig", 0.5, ...)
  nests <- function(...) !is.na(anova(...)$df[2])
  steady <- hoenig(effort = 1)
  unmixed <- hoenig(effort = 1, mixed = FALSE)
  expect_true(nests(steady, brownie()))
  expect_true(nests(steady, hoenig()))
  expect_true(nests(steady, unmixed))
  expect_true(nests(unmixed, hoenig(mixed = FALSE)))
  expect_true(nests(brownie(survival = ~1), brownie()))
  expect_false(nests(unmixed, brownie()))
  expect_false(nests(unmixed, hoenig()))
  expect_false(nests(steady, brownie(survival = ~1)))
  expect_false(nests(steady, hoenig(effort = 1:9, mixed = FALSE)))
  expect_false(nests(steady, brownie("hoenig", 0.6)))
  expect_false(nests(brownie(survival = ~1, recovery = ~1), hoenig()))
  expect_false(
    nests(brownie(survival = ~Time, recovery = ~1), brownie(survival = ~1))
  )
})

test_that("the fit test pools the last years until they expect two returns", {
  sparse <- triangle(list(c(40, 17, 4, 3, 0, 1), c(35, 12, 7, 1, 1)))
  fit <- quietly(
    fit_tag_returns(sparse, c(400, 400), survival = ~1, recovery = ~1)
  )
  rates <- coef(fit)[c("f[1]", "S[1]")]
  expected <- 400 * rates[[1]] * rates[[2]]^(0:5)
  expect_identical(expected > 2, rep(c(TRUE, FALSE), c(4, 2)))
  pearson <- function(count) {
    cells <- function(x) c(x[1:3], sum(x[4:length(count)]))
    cells <- cbind(cells(count), cells(expected))
    cells <- rbind(cells, 400 - colSums(cells))
    sum((cells[, 1] - cells[, 2])^2 / cells[, 2])
  }
  expect_close(
    glance(fit)[c("statistic", "df")],
    c(pearson(sparse[1, ]) + pearson(sparse[2, -1]), 8 - 2)
  )
})
