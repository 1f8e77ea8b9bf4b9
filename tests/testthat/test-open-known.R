test_that("known rates give the likelihood that holds them", {
  known <- data.frame(term = c("phi", "p"), occasion = 4:5, value = c(1, 0.2))
  fit <- quietly(fit_cjs(jolly, ~1, ~1, known = known))
  best <- oracle_maximum(function(x) {
    phi <- replace(rep(x[1], 13), 4, 1)
    oracle_log_lik(jolly, phi, replace(rep(x[2], 13), 5, 0.2))
  }, c(0.7, 0.3), 0.01, 0.99)
  expect_close(coef(fit)[c("phi[1]", "p[2]")], best$at)
  expect_close(-2 * logLik(fit), best$deviance, 1e-9)
  expect_identical(unname(confint(fit, "p[5]")[1, ]), c(0.2, 0.2))
  expect_identical(by_occasion(fit, "phi", "note")[4], "known")
})

test_that("an antenna that was off does not lower the others", {
  study <- recaptures_from_histories(
    c("1000", "1010", "1001", "1011"), c(200, 60, 30, 30)
  )
  off <- data.frame(term = "p", occasion = 2, value = 0)
  expect_gt(coef(quietly(fit_cjs(study, ~1, ~1, known = off)))[["p[3]"]], 0.4)
  expect_lt(coef(quietly(fit_cjs(study, ~1, ~1)))[["p[3]"]], 0.3)
  off$occasion <- 3
  expect_error(fit_cjs(study, known = off), "allow the captures")
  off$occasion <- 1
  expect_error(fit_cjs(study, known = off), "rate that the model has")
})

test_that("groups that share their rates are printed once", {
  withr::local_seed(1)
  study <- draw_studies(2, c(400, 50, 50), 0.8, 0.6)$study
  expect_match(printed(fit_cjs(study, ~1, ~1)), "occasion +phi.*share these")
  expect_no_match(printed(fit_cjs(study, ~run, ~1)), "share these")
})

test_that("a known rate applies to the groups that it names", {
  withr::local_seed(1)
  study <- draw_studies(2, c(400, 50, 50), 0.8, 0.6)$study
  known <- data.frame(run = 2, term = "p", occasion = 3, value = 0.5)
  rows <- tidy(quietly(fit_cjs(study, ~1, ~1, known = known)))
  held <- rows[rows$note == "known", c("run", "occasion", "estimate")]
  expect_equal(unlist(held, use.names = FALSE), c(2, 3, 0.5))
})

test_that("no fish can be seen after a survival of 0", {
  none <- data.frame(term = "phi", occasion = 4, value = 0)
  expect_refusal(fit_cjs(jolly, known = none), "allow the captures")
})

test_that("a column that may be a misspelt `by` is not passed over", {
  ponds <- cbind(
    as.data.frame(small_study()), pond = rep(c("a", "b"), each = 9)
  )
  study <- recaptures_from_histories(ch, freq, ponds, "pond")
  fit <- function(...) {
    known <- data.frame(term = "p", occasion = 4, value = 0.3, ...)
    check_known_rates(known, study, rate_timing(study, TRUE)$used)
  }
  expect_error(fit(Pond = "c"), class = "saiho_error_column")
  expect_error(fit(site = "a"), class = "saiho_error_column")
  expect_warning(fit(note = "tested"), "fixed for all")
  expect_silent(fit(pond = "a", note = "tested"))
})
