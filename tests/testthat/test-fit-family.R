test_that("print() and glance() name each interval for what it is", {
  catch <- c(90, 55, 42, 20)
  fits <- list(
    "profile chi-square" = fit_depletion(catch),
    "profile likelihood" = fit_depletion(catch, method = "ml"),
    Fieller = fit_depletion(catch, method = "leslie"),
    score = quietly(fit_jolly_seber(jolly)),
    exact = fit_petersen(40, 30, 10),
    posterior = fit_extraction(10, 0.3, method = "bayes"),
    "mid-p" = fit_schnabel(c(30, 30, 30), c(0, 5, 9)),
    "Student's t" = fit_mortality(catch, method = "regression")
  )
  for (name in names(fits)) {
    expect_identical(glance(fits[[name]])$conf.method, name)
    expect_match(printed(fits[[name]]), paste("Intervals:", name))
    expect_identical(
      confint(fits[[name]], type = "profile"), confint(fits[[name]])
    )
  }
})

test_that("a family must supply every part that has no default", {
  expect_error(new_family(group_noun = "site"), "methods")
})
