ponds <- withr::with_seed(
  38, draw_studies(3, c(60, 15, 15, 15), 0.7, 0.4)
)$study

test_that("a grouped fit equals the separate fits", {
  alone <- lapply(split(as.data.frame(ponds), ~run), function(fish) {
    recaptures_from_histories(ch, freq, fish)
  })
  for (method in c("jolly", "seber", "ml")) {
    together <- quietly(fit_jolly_seber(ponds, method))
    apart <- lapply(
      unname(alone), function(x) quietly(fit_jolly_seber(x, method))
    )
    for (table in list(tidy, glance, augment)) {
      expect_equal(table(together)[-1], do.call(rbind, lapply(apart, table)))
    }
    expect_equal(
      vcov(keep_groups(together, 2)), vcov(apart[[2]]), ignore_attr = TRUE
    )
    expect_match(printed(summary(together)), "3 groups.*Causes of failure")
  }
})

test_that("another level gives what a fit at that level does", {
  fit <- function(...) quietly(fit_cjs(ponds, ~run, ~1, ...))
  expect_equal(confint(fit(), level = 0.8), confint(fit(level = 0.8)))
  second <- confint(keep_groups(fit(), 2), "phi", level = 0.8)
  expect_equal(second, confint(fit(level = 0.8), "phi")[5:8, ])
})

test_that("occasions keep their labels in the results", {
  day <- as.Date("2020-06-01") + c(0, 7, 21)
  study <- recaptures_from_log(c(1, 2, 1, 3, 2, 3), rep(day, each = 2))
  fit <- quietly(fit_jolly_seber(study))
  expect_identical(by_occasion(fit, "N", "occasion"), day)
  expect_close(
    coef(fit)["phi_unit[2020-06-01]"], coef(fit)["phi[2020-06-01]"]^(1 / 7)
  )
  expect_draws(plot(fit))
})

test_that("expected recaptures follow from the fitted rates", {
  fit <- fit_cjs(jolly, ~1, ~1)
  cells <- oracle_cells(
    rep(coef(fit)[["phi[1]"]], 13), rep(coef(fit)[["p[2]"]], 13)
  )
  expected <- drop(jolly$released) * cells
  expect_close(fitted(fit), expected[upper.tri(expected)])
  expect_identical(predict(fit), fitted(fit))
  free <- augment(quietly(fit_jolly_seber(jolly)))
  for (margin in free[c("last", "occasion")]) {
    expect_close(rowsum(free$.fitted, margin), rowsum(free$recaptured, margin))
  }
})

test_that("simulated recaptures are multinomial", {
  fit <- fit_cjs(jolly, ~1, ~1)
  first <- augment(fit)$last == 2 & augment(fit)$occasion <= 5
  draws <- t(simulate(fit, 10000, seed = 1)[first, ])
  chances <- fitted(fit)[first] / 143
  expect_close(colMeans(draws), 143 * chances, 0.02)
  expect_close(
    var(rowSums(draws)), 143 * sum(chances) * (1 - sum(chances)), 0.05
  )
})

test_that("studies and fits stored in format 1 still open whole", {
  stored <- readRDS(test_path("fixtures", "tagging-format-1.rds"))
  expect_match(printed(stored$study), "Total 82 81 19")
  expect_identical(sum(abs(as.data.frame(stored$study)$freq)), 63)
  expect_close(coef(stored$jolly)["N[2]"], 511.37)
  for (fit in stored[c("jolly", "ml", "cjs")]) {
    expect_setequal(
      setdiff(rapply(unclass(fit), typeof), c("logical", "integer")),
      c("double", "character")
    )
    expect_match(printed(summary(fit)), "Causes of failure")
    nested <- confint(fit, level = 0.5)[, 1] >= confint(fit)[, 1]
    expect_identical(unique(nested[!is.na(nested)]), TRUE)
    expect_draws(plot(fit))
  }
})
