test_that("the dipper's published fits are met", {
  dipper <- read_mark_example("dipper.inp", c("male", "female"))
  for (by in list(NULL, "kind")) {
    study <- recaptures_from_histories(ch, freq, dipper, by = by)
    constant <- fit_cjs(study, ~1, ~1)
    expect_close(by_occasion(constant, "phi")[1], 0.5602, 1e-4)
    expect_close(by_occasion(constant, "p")[2], 0.9026, 1e-4)
    expect_close(-2 * logLik(constant), 666.838, 1e-6)
    expect_close(AIC(quietly(fit_cjs(study))), 656.950 + 2 * 11, 1e-6)
  }
})

test_that("with every rate free, the estimates are those Kato printed", {
  fit <- quietly(fit_cjs(jolly))
  kato <- saiho_data("jolly-printed")
  # Survival on occasion 2 is held at 1, which moves its neighbours.
  expect_identical(by_occasion(fit, "phi")[2], 1)
  expect_close(by_occasion(fit, "phi")[4:11], kato$phi[4:11], 1e-3)
  expect_close(
    by_occasion(fit, "phi", "std.error")[4:11], kato$se_phi[4:11], 0.01
  )
  expect_identical(by_occasion(fit, "phi", "note")[12], "confounded")
  expect_identical(by_occasion(fit, "p", "note")[13], "confounded")
  expect_identical(attr(logLik(fit), "df"), 23L)
})

test_that("a constant model agrees with the likelihood maximised in R", {
  log_lik <- function(x) oracle_log_lik(jolly, rep(x[1], 13), rep(x[2], 13))
  best <- oracle_maximum(log_lik, c(0.7, 0.3), 0.01, 0.99)
  fit <- fit_cjs(jolly, ~1, ~1)
  both <- c("phi[1]", "p[2]")
  expect_close(coef(fit)[both], best$at)
  expect_close(-2 * logLik(fit), best$deviance, 1e-9)
  information <- -optimHess(
    best$at, log_lik, control = list(ndeps = c(1e-4, 1e-4))
  )
  expect_close(vcov(fit)[both, both], solve(information), 1e-4)
  increase <- vapply(confint(fit, "phi[1]"), function(phi) {
    oracle_maximum(function(p) log_lik(c(phi, p)), 0.3, 0.01, 0.99)$deviance
  }, 0) - best$deviance
  expect_close(increase, rep(qchisq(0.95, 1), 2))
})

test_that("groups, a covariate and unequal intervals agree with R too", {
  withr::local_seed(29)
  time <- c(0, 2, 3, 7, 8, 10)
  effort <- c(3, 1, 4, 2, 5, 3)
  study <- draw_studies(
    2, c(400, rep(80, 5)), 0.9^c(diff(time), 1), plogis(0.4 * effort - 2),
    time = time
  )$study
  log_lik <- function(x) {
    sum(vapply(1:2, function(group) {
      phi <- plogis(x[1] + x[2] * (group == 2))^diff(time)
      oracle_log_lik(study, phi, plogis(x[3] + x[4] * effort), group = group)
    }, 0))
  }
  best <- oracle_maximum(log_lik, c(2, 0, -1, 0))
  fit <- fit_cjs(study, ~run, ~effort)
  effects <- summary(fit)$coefficients
  expect_close(effects$estimate, best$at, 1e-3)
  errors <- sqrt(diag(solve(-optimHess(best$at, log_lik))))
  expect_close(effects$std.error, errors, 1e-3)
  expect_close(AIC(fit), best$deviance + 8, 1e-9)
  expect_close(by_occasion(fit, "phi")[1:5], plogis(best$at[1])^diff(time))
  expect_close(by_occasion(fit, "phi_unit")[1:5], rep(plogis(best$at[1]), 5))
  # The groups share their capture, so its estimates are perfectly correlated.
  expect_close(vcov(fit)["1:p[2]", "2:p[2]"], vcov(fit)["1:p[2]", "1:p[2]"])
  increase <- vapply(qlogis(confint(fit, "1:p[5]")), function(logit) {
    held <- function(x) log_lik(c(x[1:2], logit - 5 * x[3], x[3]))
    oracle_maximum(held, best$at[-3])$deviance
  }, 0) - best$deviance
  expect_close(increase, rep(qchisq(0.95, 1), 2), 1e-4)
})

test_that("known rates are recovered, and intervals cover", {
  withr::local_seed(30)
  rates <- replicate(250, simplify = FALSE, {
    study <- as_study(draw_population(c(200, rep(50, 4)), 0.7, 0.5, kept = 0.1))
    tidy(quietly(fit_cjs(study, ~1, ~1)))[c(1, 7), ]
  })
  rates <- do.call(rbind, rates)
  expect_close(rowMeans(matrix(rates$estimate, 2)), c(0.7, 0.5), 0.015)
  expect_between(coverage(rates, c(0.7, 0.5)), 0.92, 0.98)
})

test_that("a billion times the fish gives the same rates", {
  many <- jolly
  for (part in c("caught", "released", "recaptured")) {
    many[[part]] <- 1e9 * jolly[[part]]
  }
  few <- by_occasion(fit_cjs(jolly, ~1), "phi", c("estimate", "std.error"))
  fit <- quietly(fit_cjs(many, ~1))
  expect_close(
    by_occasion(fit, "phi", names(few))[1, ], few[1, ] / c(1, 1e9^0.5), 1e-4
  )
})

test_that("an occasion that caught nothing confounds only its own survivals", {
  withr::local_seed(31)
  population <- draw_population(c(900, rep(200, 5)), 0.8, c(0.5, 0.5, 0, 0.5))
  fit <- quietly(fit_cjs(as_study(population), ~time, ~time))
  confounded <- by_occasion(fit, "phi", "note") == "confounded"
  expect_identical(which(confounded), c(2L, 3L, 5L))
})

test_that("a neighbour on its boundary does not hide a ridge", {
  withr::local_seed(7)
  h <- c("111", "110", "101", "100", "011", "010", "001")
  usual <- c(40, 20, 15, 30, 5, 30, 40)
  counts <- cbind(c(usual, usual), replicate(15, rpois(14, usual)))
  for (count in asplit(counts, 2)) {
    study <- recaptures_from_histories(
      c(paste0(h, "000"), paste0("000", h)), count
    )
    fit <- quietly(fit_cjs(study))
    # No fish crosses the gap, so only their product is known.
    notes <- c(
      by_occasion(fit, "phi", "note")[2], by_occasion(fit, "p", "note")[3]
    )
    expect_identical(notes, rep("undetermined", 2))
    expect_false(anyNA(by_occasion(fit, "phi")[c(1, 3, 4)]))
  }
})

test_that("the highest of several peaks is found", {
  study <- recaptures_from_histories(
    c(
      "00001", "00010", "00100", "00101", "00110", "00111", "01000", "10000",
      "11000"
    ),
    c(5, 8, 7, 2, 4, 1, 10, 22, 1)
  )
  x <- c(8, 5, 6, 6, 1)
  y <- c(2, 9, 7, 8, 8)
  log_lik <- function(b) {
    oracle_log_lik(
      study, plogis(b[1] + b[2] * (x - 6)), plogis(b[3] + b[4] * (y - 8))
    )
  }
  withr::local_seed(8)
  peaks <- replicate(30, oracle_maximum(log_lik, rnorm(4, sd = 2))$deviance)
  expect_gt(sum(peaks > min(peaks) + 2), 0)
  expect_close(-2 * logLik(quietly(fit_cjs(study, ~x, ~y))), min(peaks), 1e-6)
})

test_that("a rate on its boundary in an additive model has its true limit", {
  withr::local_seed(8)
  study <- draw_studies(3, c(80, rep(60, 4)), 0.75, 0.45)$study
  fit <- quietly(fit_cjs(study, ~ run + time, ~ run + time))
  rows <- tidy(fit)
  row <- max(which(rows$term == "phi" & rows$note == "boundary"))
  own <- rows$occasion[row]
  # x[own] is the logit of that very survival, which the profile holds fixed.
  log_lik <- function(x) {
    shift <- append(x[5:6], 0, rows$run[row] - 1)
    sum(vapply(1:3, function(group) {
      p <- plogis(c(0, x[7:10]) + c(0, x[11:12])[group])
      oracle_log_lik(study, plogis(x[1:4] + shift[group]), p, group = group)
    }, 0))
  }
  held <- function(x) log_lik(append(x, qlogis(rows$conf.low[row]), own - 1))
  deviance <- oracle_maximum(held, c(1, 1, 1, numeric(8)))$deviance
  expect_close(deviance + 2 * logLik(fit)[1], qchisq(0.95, 1), 1e-3)
})
