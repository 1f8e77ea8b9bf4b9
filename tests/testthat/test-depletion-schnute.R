schnute <- function(...) fit_quietly(..., method = "schnute")

# With the first pass's chance free, the efforts below stand for the chances.
schnute_deviance <- function(n, p, p1, catch) {
  chances <- c(p1, rep(p, length(catch) - 1))
  oracle_deviance(n, 1, list(catch = catch, effort = chances))
}

test_that("Schnute's published example, and the darter", {
  catch <- c(45, 11, 18, 8)
  expect_close(term_of(schnute(catch)), c(123.6, 87.3, Inf), 5e-4)
  constant <- fit_quietly(catch, method = "ml", dispersion = 1)
  expect_close(term_of(constant), c(90.6, 83.4, 109.2), 5e-4)
  expect_close(term_of(schnute(darter$catch)), c(1025.4, 877, 1354), 5e-4)
})

test_that("the likelihood, the covariances and p1 agree with plain R", {
  fit <- schnute(darter$catch)
  deviance <- function(x) schnute_deviance(x[1], x[2], x[3], darter$catch)
  scale <- list(parscale = c(100, 0.02, 0.02), reltol = 1e-14, maxit = 5000)
  best <- optim(c(1000, 0.15, 0.15), deviance, control = scale)
  expect_close(coef(fit), best$par, 1e-4)
  expect_close(logLik(fit), -best$value / 2, 1e-8)
  curvature <- optimHess(
    best$par, deviance, control = list(ndeps = c(0.1, 1e-5, 1e-5))
  )
  expect_close(vcov(fit), solve(curvature / 2), 0.05)
  rises <- vapply(confint(fit, "p1"), function(p1) {
    held <- function(x) deviance(c(x, p1))
    start <- c(180 / p1, p1 * 0.75)
    optim(
      start, held, control = list(parscale = c(100, 0.02), reltol = 1e-14)
    )$value
  }, 0)
  expect_close(rises - best$value, rep(qchisq(0.95, 1), 2), 1e-4)
})

test_that("it recovers a stock that turns wary, which constant p misses", {
  withr::local_seed(1)
  catches <- draw_removals(400, 3000, 1, c(0.5, rep(0.3, 4)))
  fit <- schnute(catches)
  expect_between(coverage(term_of(fit), 3000), 0.92, 0.98)
  expect_between(coverage(term_of(fit, "p1"), 0.5), 0.92, 0.98)
  expect_lt(median(term_of(fit_quietly(catches))$estimate), 2850)
})

test_that("anova() and AIC() compare it with constant p", {
  fits <- list(schnute(darter$catch), fit_quietly(darter$catch, method = "ml"))
  table <- do.call(anova, fits)
  expect_identical(table$model, c("constant p", "own first pass"))
  gain <- 2 * (logLik(fits[[1]]) - logLik(fits[[2]]))[1]
  expect_close(table$p.value[2], pchisq(gain, 1, lower.tail = FALSE))
  expect_close(AIC(fits[[2]]) - AIC(fits[[1]]), gain - 2)
  expect_refusal(
    anova(fits[[1]], fit_quietly(darter$catch)), "That takes method"
  )
  expect_refusal(anova(fits[[1]], schnute(c(9, 5, 2))), "differ in data")
  dying <- fit_quietly(darter$catch, method = "ml", mortality = 0.1)
  expect_true(all(is.na(anova(dying, fits[[1]])$p.value)))
})

test_that("weak data get a status, and the fit prints and draws", {
  catches <- rbind(c(9, 4, NA), c(12, 0, 0), c(0, 20, 5), c(9, 3, 8))
  fit <- schnute(catches)
  expect_identical(
    glance(fit)$status[-3], c("too_few", "no_catch", "no_decline")
  )
  expect_identical(term_of(fit, "p1")$estimate[3], 0)
  expect_match(printed(summary(fit)), "takes three passes")
  expect_draws(plot(fit, type = "scatter"))
  expect_refusal(confidence_region(fit), "no traced region")
})

test_that("simulated catches have p1 on the first pass, and p on the rest", {
  catch <- rbind(c(6000, 1000, 750, 563), c(1000, 4500, 2250, 1125))
  fit <- quietly(fit_depletion(catch, method = "schnute"))
  expect_close(rowMeans(simulate(fit, 200, seed = 1)), catch, 0.01)
})
