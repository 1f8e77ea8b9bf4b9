pair <- rbind(upper = c(90, 55, 42), lower = c(100, 40, NA))

test_that("confint() is laid out as for lm()", {
  fit <- fit_depletion(darter$catch)
  for (level in c(0.95, 0.9, 0.999)) {
    model <- confint(lm(catch ~ pass, darter), level = level)
    expect_identical(
      dimnames(confint(fit, level = level)), list(c("N", "p"), colnames(model))
    )
  }
  expect_identical(confint(fit, 2), confint(fit)["p", , drop = FALSE])
})

test_that("a grouped fit names its groups, and `parm` can pick a term", {
  fit <- fit_depletion(pair)
  expect_named(coef(fit), c("upper:N", "upper:p", "lower:N", "lower:p"))
  expect_identical(rownames(confint(fit, "N")), c("upper:N", "lower:N"))
  expect_close(confint(fit, "lower:N"), c(148.833, 211.241))
})

test_that("confint() refuses what it does not know", {
  fit <- fit_depletion(darter$catch)
  expect_refusal(confint(fit, "M"), "`parm` must be \"N\" or \"p\"")
  expect_refusal(confint(fit, type = "wald"), "`type` must be")
  expect_refusal(confint(fit, conf.level = 0.9), "`conf.level`")
})

test_that("vcov() has a block for each group", {
  covariance <- vcov(fit_depletion(pair))
  expect_close(covariance[3:4, 3:4], vcov(fit_depletion(c(100, 40))))
  expect_close(covariance[1:2, 3:4], rep(0, 4))
  many <- fit_depletion(matrix(c(100, 40), 2501, 2, byrow = TRUE))
  expect_refusal(vcov(many), "up to 5000 estimates")
})

test_that("vcov() is the inverse of the Fisher information", {
  fit <- fit_depletion(catch, effort, unequal)
  present <- coef(fit)[["N"]] - cumsum(unequal$catch) + unequal$catch
  chance <- coef(fit)[["p"]] * unequal$effort
  gradient <- cbind(chance, present * unequal$effort)
  information <- crossprod(gradient / sqrt(present * chance * (1 - chance)))
  expect_close(vcov(fit), solve(information))
})

test_that("fitted values and residuals follow from the reference estimates", {
  fit <- fit_depletion(darter$catch)
  expected <- (903.265 - cumsum(darter$catch) + darter$catch) * 0.174574
  expect_close(fitted(fit), expected)
  expect_close(fitted(fit) + residuals(fit), darter$catch, 1e-12)
  expect_close(sum(residuals(fit, "pearson")^2), 9.03702)
})

test_that("fitted values come back in the shape of the catches", {
  fit <- fit_depletion(pair)
  expect_equal(fitted(fit) + residuals(fit), pair)
  catch <- c(first = 100, second = 40)
  expect_named(fitted(fit_depletion(catch)), names(catch))
})

test_that("logLik() adds over groups, with two parameters each", {
  fit <- fit_depletion(pair, method = "ml")
  each <- vapply(list(c(90, 55, 42), c(100, 40)), function(catch) {
    oracle_fit(data.frame(catch, effort = 1), "ml")$minimum
  }, 0)
  expect_close(AIC(fit), sum(each) + 2 * 4)
  expect_close(BIC(fit), sum(each) + log(5) * 4)
  expect_close(glance(fit)$AIC, each + 2 * 2)
  expect_refusal(logLik(fit_depletion(pair)), "no likelihood")
})

test_that("a negative position leaves an estimate out", {
  fit <- fit_depletion(c(90, 60, 40))
  expect_identical(confint(fit, -1), confint(fit, "p"))
  expect_refusal(confint(fit, c(-1, 2)), "`parm` must be")
})
