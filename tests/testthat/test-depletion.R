# The binomial methods. Reference values were computed in plain R from
# Akamine's equation 1.3 and the multinomial likelihood, apart from the package.

equal_effort <- function(...) data.frame(catch = c(...), effort = 1)

references <- list(
  list(
    survey = equal_effort(90, 60, 40), p = 1 / 3, minimum = 0,
    chisq = c(270, 226.003, 391.267), joint = c(219.257, 460.670),
    ml = c(265.255, 223.600, 374.823)
  ),
  list(
    survey = equal_effort(100, 40), p = 0.6, minimum = 0,
    chisq = c(166.667, 148.833, 211.241), joint = c(145.998, 233.957),
    ml = c(164.022, 147.852, 204.086)
  ),
  list(
    survey = unequal, p = 0.00998152, minimum = 0.000506,
    chisq = c(10018.6, 7798.76, 14782.4), joint = c(7420.02, 16950.2),
    ml = c(9968.41, 7766.59, 14643.7)
  ),
  list(
    survey = equal_effort(darter$catch), p = 0.174574, minimum = 9.03702,
    chisq = c(903.265, 827.063, 1021.48), joint = c(812.284, 1061.29),
    ml = c(900.402, 822.581, 1021.24)
  ),
  list(
    survey = bass, p = 0.0138670, minimum = 28.9055,
    chisq = c(1120.44, 985.426, 1352.19), joint = c(960.414, 1437.17),
    ml = c(1118.18, 979.467, 1358.02)
  ),
  list(
    survey = equal_effort(4, 2, 0), p = 0.725708, minimum = 0.861002,
    chisq = c(6, 6, Inf), joint = c(6, Inf), ml = c(6, 6, 8.45582)
  ),
  list(
    survey = equal_effort(5, 5, 5), p = 0, minimum = 0,
    chisq = c(Inf, 16.749, Inf), joint = c(15.300, Inf),
    ml = c(40.597, 15.204, Inf)
  )
)

for (reference in references) {
  catches <- toString(head(reference$survey$catch, 3))
  test_that(paste("the reference values are met for", catches), {
    fit <- fit_quietly(catch, effort, reference$survey, dispersion = 1)
    expect_close(term_of(fit), reference$chisq, 4e-5)
    expect_close(confint(fit, "N", type = "joint"), reference$joint, 4e-5)
    expect_close(coef(fit)["p"], reference$p)
    miss <- abs(glance(fit)$statistic - reference$minimum)
    expect_lt(miss, 1e-6 + 1e-5 * reference$minimum)
    ml <- fit_quietly(
      catch, effort, reference$survey,
      method = "ml", dispersion = 1
    )
    expect_close(term_of(ml), reference$ml, 4e-5)
  })
}

test_that("two passes give N = r1^2 / (r1 - r2), with Seber's variance", {
  fit <- fit_depletion(c(130, 50))
  expect_close(coef(fit), c(130^2 / 80, 80 / 130), 1e-12)
  expect_close(vcov(fit)["N", "N"], 130^2 * 50^2 * 180 / 80^4, 1e-9)
  expect_close(vcov(fit)["p", "p"], 50 * 180 / 130^3, 1e-9)
})

test_that("catches equal to their expectations give back N and p", {
  effort <- c(2, 1, 4, 3)
  for (abundance in 10^c(4, 8, 14)) {
    catch <- abundance * c(0.2, 0.08, 0.288, 0.1296)
    expect_close(coef(fit_depletion(catch, effort)), c(abundance, 0.1), 1e-9)
  }
})

test_that("estimates and limits agree with general optimisers in R", {
  withr::local_seed(1)
  for (i in 1:8) {
    survey <- draw_survey()
    for (method in c("chisq", "ml")) {
      fit <- fit_quietly(catch, effort, survey, method = method, dispersion = 1)
      expected <- oracle_fit(survey, method)
      expect_close(term_of(fit, "N"), expected$N)
      expect_close(term_of(fit, "p"), expected$p)
      joint <- oracle_fit(survey, method, qchisq(0.9, 2))
      limits <- confint(fit, level = 0.9, type = "joint")
      expect_close(t(limits), c(joint$N[-1], joint$p[-1]))
    }
    expect_close(logLik(fit), -expected$minimum / 2, 1e-8)
  }
})

test_that("the likelihood is R's multinomial where N is a whole number", {
  fit <- fit_quietly(c(4, 2, 0), method = "ml")
  cells <- c(0.75 * 0.25^(0:2), 0.25^3)
  expect_close(coef(fit), c(6, 6 / 8), 1e-12)
  expect_close(logLik(fit), dmultinom(c(4, 2, 0, 0), prob = cells, log = TRUE))
})

test_that("known N and p are recovered, and intervals cover as they say", {
  withr::local_seed(2)
  effort <- c(3, 1, 2, 2)
  catches <- draw_removals(3000, 2000, 0.12, effort)
  for (method in c("chisq", "ml")) {
    fit <- fit_quietly(catches, effort, method = method)
    expect_close(median(term_of(fit, "N")$estimate), 2000, 0.01)
    expect_close(median(term_of(fit, "p")$estimate), 0.12, 0.01)
    expect_between(coverage(term_of(fit, "N"), 2000), 0.935, 0.965)
    expect_between(coverage(term_of(fit, "p"), 0.12), 0.935, 0.965)
    expect_between(coverage(term_of(fit, type = "joint"), 2000), 0.975, 0.995)
    errors <- tidy(fit)$std.error[c(TRUE, FALSE)]
    expect_close(median(errors), sd(term_of(fit)$estimate), 0.08)
  }
})

test_that("the default interval keeps its coverage on small catches", {
  withr::local_seed(3)
  for (p in c(0.2, 0.4, 0.6)) {
    fit <- fit_quietly(draw_removals(2000, 20, p, c(1, 1, 1)))
    expect_gt(coverage(term_of(fit), 20), 0.93)
  }
})

test_that("settings that cannot apply are refused or mentioned", {
  expect_refusal(fit_depletion(c(9, 4), method = "zip"), "\"chisq\", \"ml\"")
  expect_refusal(fit_depletion(c(9, 4), ricker = TRUE), "does not apply")
  expect_message(
    fit_quietly(c(90, 55, 42), method = "leslie", dispersion = 1),
    "`dispersion` is unused",
    class = "saiho_message"
  )
})
