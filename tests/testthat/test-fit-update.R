test_that("update() refits every family with the arguments changed", {
  calls <- sound_calls()
  calls <- calls[startsWith(names(calls), "fit_") & !duplicated(names(calls))]
  for (name in names(calls)) {
    fit <- quietly(do.call(get(name), calls[[name]]))
    expect_identical(
      tidy(quietly(update(fit, level = 0.8))),
      tidy(quietly(do.call(name, c(calls[[name]], level = 0.8))))
    )
  }
})

test_that("it looks for columns and data as the first call did", {
  fit <- fit_depletion(catch, data = darter, method = "ml")
  early <- darter[1:4, ]
  expect_identical(
    coef(update(fit, data = early, method = NULL)),
    coef(fit_depletion(early$catch))
  )
  expect_refusal(update(fit, "leslie"), "Name each argument")
  old <- readRDS(test_path("fixtures", "depletion-format-1.rds"))
  expect_refusal(update(old, level = 0.9), "without its call")
})

test_that("formulas can be read, and updated with a dot", {
  fit <- fit_cjs(jolly, ~1, ~Time)
  expect_equal(formula(fit), list(survival = ~1, capture = ~Time))
  larger <- update(fit, capture = ~ . + I(Time^2))
  expect_equal(formula(larger, "capture"), ~ Time + I(Time^2))
  expect_identical(anova(fit, larger, test = "Chisq")$df, c(NA, 1))
  expect_refusal(anova(fit, larger, test = "F"), "\"Chisq\" or \"LRT\"")
  expect_refusal(formula(fit_depletion(3:1 * 30)), "no formula")
})

test_that("a saved call drags no environment along", {
  fit <- local({
    ballast <- numeric(1e6)
    quietly(do.call(fit_cjs, list(small_study(), ~1, ~1)))
  })
  expect_lt(length(serialize(fit, NULL)), 1e5)
})
