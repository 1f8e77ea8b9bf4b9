constant <- fit_cjs(jolly, ~1, ~1)
by_time <- fit_cjs(jolly, ~1, ~time)

test_that("nested fits get a likelihood-ratio test, in order of size", {
  table <- anova(by_time, constant)
  fall <- AIC(constant) - AIC(by_time) + 2 * 11
  expect_identical(table$npar, c(2, 13))
  expect_close(table$AIC, AIC(constant, by_time)$AIC)
  expect_close(
    table[2, c("statistic", "df", "p.value")],
    c(fall, 11, pchisq(fall, 11, lower.tail = FALSE))
  )
})

test_that("fits that are not nested get no test", {
  table <- anova(fit_cjs(jolly, ~Time, ~1), by_time)
  expect_identical(table$p.value, c(NA_real_, NA_real_))
})

test_that("a dispersion divides the test", {
  scaled <- anova(constant, fit_cjs(jolly, ~1, ~time, dispersion = 2))
  expect_close(scaled$statistic[2], anova(constant, by_time)$statistic[2] / 2)
  expect_close(scaled$QAIC[1], AIC(constant) / 2 + 2)
})

test_that("recruitment can be tested", {
  fit <- function(recruitment) {
    quietly(
      fit_jolly_seber(jolly, "ml", recruitment, survival = ~1, capture = ~1)
    )
  }
  table <- anova(fit(FALSE), fit(TRUE))
  expect_identical(table$df[2], 12)
  expect_lt(table$p.value[2], 1e-10)
})

test_that("fits that cannot be compared are refused", {
  formulas <- quietly(fit_jolly_seber(jolly))
  expect_refusal(anova(constant), "two or more")
  expect_refusal(anova(formulas, formulas), "likelihood fits")
  expect_refusal(
    anova(constant, fit_cjs(field_studies$ohara, ~1, ~1)), "differ in data"
  )
})
