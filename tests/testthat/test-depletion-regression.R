test_that("the reference values are met for the bass", {
  fit <- function(...) fit_depletion(catch, effort, bass, ...)
  leslie <- fit(method = "leslie")
  expect_close(term_of(leslie), c(1060.30, 801.976, 1901.80))
  expect_close(tidy(leslie)$std.error[1], 169.268)
  ricker <- fit(method = "leslie", ricker = TRUE)
  expect_close(term_of(ricker), c(1077.57, 813.628, 2057.20))
  delury <- tidy(fit(method = "delury"))
  expect_close(delury[1, c("estimate", "std.error")], c(1098.50, 191.605))
})

test_that("Nose's interval is the estimate and t standard errors", {
  fit <- fit_depletion(catch, effort, bass, method = "leslie")
  expect_close(
    confint(fit, "N", type = "symmetric"),
    1060.30 + qt(c(0.025, 0.975), 8) * 169.268
  )
})

test_that("Leslie's regression agrees with lm() and Fieller's quadratic", {
  for (ricker in c(FALSE, TRUE)) {
    for (survey in list(bass, crab, unequal)) {
      fit <- fit_depletion(
        catch, effort, survey,
        method = "leslie", ricker = ricker, level = 0.9
      )
      line <- oracle_line(survey, "leslie", ricker)
      b <- coef(line)
      expect_close(term_of(fit), c(-b[1] / b[2], oracle_fieller(line, 0.9)))
      expect_close(term_of(fit, "p"), -c(b[2], rev(confint(line, "x", 0.9))))
      gradient <- rbind(c(-1 / b[2], b[1] / b[2]^2), c(0, -1))
      expect_close(vcov(fit), gradient %*% vcov(line) %*% t(gradient))
      expect_close(fitted(fit), fitted(line) * survey$effort)
    }
  }
})

test_that("DeLury's regression agrees with lm(), and its limits with F", {
  for (ricker in c(FALSE, TRUE)) {
    for (survey in list(bass, crab)) {
      fit <- fit_depletion(
        catch, effort, survey,
        method = "delury", ricker = ricker
      )
      line <- oracle_line(survey, "delury", ricker)
      b <- coef(line)
      expect_close(coef(fit), c(-exp(b[1]) / b[2], -b[2]))
      expect_close(residuals(fit, "pearson"), residuals(line))
      # At 95% the crab's lower limit is held at the catch, off the threshold.
      limits <- confint(fit, "N", level = 0.8)
      at_limits <- vapply(limits, oracle_log_line_f, 0, line = line)
      expect_close(at_limits, rep(qf(0.8, 1, nrow(survey) - 2), 2))
    }
  }
})

test_that("Fieller's interval is unbounded just when the slope is in doubt", {
  withr::local_seed(4)
  catches <- draw_removals(150, 400, 0.12, rep(1, 5))
  fit <- fit_quietly(catches, method = "leslie")
  in_doubt <- apply(catches, 1, function(catch) {
    line <- oracle_line(list(catch = catch, effort = 1), "leslie")
    confint(line, "x")[2] >= 0
  })
  expect_between(mean(in_doubt), 0.2, 0.9)
  expect_identical(is.infinite(term_of(fit)$conf.high), in_doubt)
})

test_that("a rising line is judged against a level one", {
  survey <- data.frame(catch = c(100, 104, 101, 109, 112), effort = 1)
  line <- oracle_line(survey, "leslie")
  low <- term_of(fit_quietly(survey$catch, method = "leslie"))$conf.low
  through_limit <- lm(y ~ 0 + I(low - x), line$model)
  increase <- deviance(through_limit) - deviance(lm(y ~ 1, line$model))
  expect_close(increase / sigma(line)^2, qf(0.95, 1, 3))
})

test_that("both regressions recover a known N", {
  withr::local_seed(5)
  catches <- draw_removals(2000, 20000, 0.1, rep(1, 10))
  leslie <- fit_quietly(catches, method = "leslie")
  delury <- fit_quietly(catches, method = "delury", ricker = TRUE)
  expect_close(median(term_of(leslie, "p")$estimate), 0.1, 0.005)
  expect_close(median(term_of(delury, "p")$estimate), -log(0.9), 0.005)
  for (fit in list(leslie, delury)) {
    expect_close(median(term_of(fit)$estimate), 20000, 0.005)
    expect_between(coverage(term_of(fit), 20000), 0.92, 0.98)
  }
})

test_that("a regression has no fit test and no likelihood", {
  fit <- fit_depletion(catch, effort, bass, method = "leslie")
  lacking <- unlist(glance(fit)[c("statistic", "p.value", "logLik")])
  expect_identical(unname(lacking), rep(NA_real_, 3))
})
