test_that("away from its bounds, the full likelihood gives Kato's Table 4", {
  fit <- quietly(fit_jolly_seber(jolly, "ml"))
  kato <- saiho_data("jolly-printed")
  free <- c(4:7, 10:12)
  expect_close(by_occasion(fit, "M")[free], kato$M[free], 1e-4)
  expect_close(by_occasion(fit, "N")[free], kato$N[free], 1e-4)
  expect_close(by_occasion(fit, "N", "std.error")[free], kato$se_N[free], 1e-3)
  expect_close(
    by_occasion(fit, "B")[c(4:6, 10:11)], kato$B[c(4:6, 10:11)], 1e-3
  )
  expect_identical(coef(fit)[c("phi[2]", "B[8]")], c("phi[2]" = 1, "B[8]" = 0))
  expect_identical(glance(fit)$npar, 3L * 13L - 3L)
  expect_equal(diag(vcov(fit)), tidy(fit)$std.error^2, ignore_attr = TRUE)
  expect_match(printed(fit), paste(
    "Confounded, and so not estimated: N[1], N[13], phi[12], B[1], B[12], p[1]",
    "and p[13]"
  ), fixed = TRUE)
})

test_that("the maximum and a limit at a boundary agree with R's optimiser", {
  ohara <- field_studies$ohara
  log_lik <- function(x) {
    oracle_log_lik(ohara, rep(x[1], 8), rep(x[2] / 10, 8), 1000 * x[-(1:2)])
  }
  maximum <- function(upper = 50, lower = 0) {
    start <- pmin(upper, pmax(lower, c(0.3, 1, rep(3, 8))))
    oracle_maximum(log_lik, start, lower, pmin(upper, c(1, 9, rep(50, 8))))
  }
  best <- maximum()
  fit <- quietly(fit_jolly_seber(ohara, "ml", survival = ~1, capture = ~1))
  expect_close(-2 * logLik(fit), best$deviance, 1e-8)
  expect_equal(
    by_occasion(fit, "B")[1:7], 1000 * best$at[4:10], tolerance = 1e-4
  )
  expect_identical(by_occasion(fit, "B", "note")[6], "boundary")
  limit <- confint(fit, "B[6]")[2] / 1000
  held <- maximum(replace(rep(50, 10), 9, limit), replace(rep(0, 10), 9, limit))
  expect_close(held$deviance - best$deviance, qchisq(0.95, 1), 1e-4)
})

test_that("all three field studies converge to possible values", {
  for (study in field_studies) {
    for (formula in list(~time, ~1)) {
      fit <- quietly(fit_jolly_seber(study, "ml", survival = formula))
      expect_false(glance(fit)$status == "not_converged")
      range_of <- function(term) {
        columns <- c("estimate", "conf.low", "conf.high")
        range(by_occasion(fit, term, columns), na.rm = TRUE)
      }
      expect_between(range_of("phi"), 0, 1)
      expect_between(range_of("B"), 0, 1e6)
      low <- by_occasion(fit, "N", "conf.low")
      expect_gte(min(low - study$caught, na.rm = TRUE), 0)
      edge <- subset(tidy(fit), note == "boundary" & term %in% c("phi", "B"))
      expect_true(all(edge$conf.low < edge$conf.high))
    }
  }
})

test_that("known numbers are recovered, with losses and unequal intervals", {
  withr::local_seed(32)
  time <- c(0, 1, 4, 6, 7)
  truth <- draw_studies(
    150, c(500, rep(100, 4)), 0.9^c(diff(time), 1), 0.4,
    kept = 0.2, time = time
  )
  fit <- quietly(
    fit_jolly_seber(truth$study, "ml", survival = ~1, capture = ~1)
  )
  expect_close(mean(by_occasion(fit, "phi_unit"), na.rm = TRUE), 0.9, 0.005)
  expect_close(
    rowMeans(matrix(by_occasion(fit, "N"), 5)), rowMeans(truth$N), 0.02
  )
  expect_close(mean(by_occasion(fit, "B"), na.rm = TRUE), 100, 0.05)
  expect_between(open_coverage(fit, "N", truth$N, 1:5), 0.92, 0.98)
  expect_between(open_coverage(fit, "M", truth$M, 2:5), 0.92, 0.98)
})

test_that("without recruits, the likelihood gives equations 5 and 6", {
  withr::local_seed(33)
  study <- as_study(draw_population(c(3000, 0, 0, 0, 0), 0.7, 0.4))
  abundance <- function(method) {
    fit <- fit_jolly_seber(study, method, recruitment = FALSE)
    by_occasion(fit, "N", c("estimate", "std.error"))[1:4, ]
  }
  expect_close(abundance("ml"), abundance("jolly"))
})

test_that("a first occasion that is only a release has no N, B or p", {
  fit <- quietly(fit_jolly_seber(field_studies$shijiki, "ml", capture = ~1))
  first <- subset(tidy(fit), occasion == 1 & term %in% c("N", "B", "p"))
  expect_identical(first$note, rep("first_occasion", 3))
})

test_that("recruits on either side of an empty occasion are confounded", {
  withr::local_seed(40)
  population <- draw_population(c(900, rep(300, 5)), 0.8, c(0.5, 0.5, 0, 0.5))
  fit <- quietly(fit_jolly_seber(as_study(population), "ml", survival = ~1))
  expect_identical(which(by_occasion(fit, "B", "note") == "confounded"), 1:3)
  expect_identical(which(is.na(by_occasion(fit, "N"))), c(1L, 3L))
})

test_that("no more fish are marked than were released", {
  fit <- quietly(fit_jolly_seber(field_studies$ohara, "ml"))
  second <- by_occasion(fit, "M", c("estimate", "conf.high"))[2, ]
  expect_close(second, c(471, 471))
})

test_that("the unit of time only rescales survival per unit time", {
  days <- field_studies$shijiki
  weeks <- replace(days, "time", list(days$time / 7))
  for (survival in list(~1, ~Time)) {
    fits <- lapply(list(days, weeks), function(study) {
      quietly(fit_cjs(study, survival, ~time))
    })
    limits <- function(i, term) confint(fits[[i]], term)[1:11, ]
    expect_close(limits(2, "phi"), limits(1, "phi"))
    expect_close(limits(2, "phi_unit"), limits(1, "phi_unit")^7)
  }
})

test_that("recruitment held at zero by a gentle slope is no ridge", {
  fit <- quietly(fit_jolly_seber(field_studies$shijiki, "ml"))
  expect_identical(by_occasion(fit, "B", "note")[2:3], rep("boundary", 2))
})
