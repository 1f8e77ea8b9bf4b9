route <- function(...) {
  recaptures_from_histories(
    c("1000", "1100", "1010", "1110", "1001", "1101", "1011", "1111"), ...
  )
}

test_that("the limits are the product's own, with a reach at 1", {
  study <- route(c(150, 40, 45, 60, 22, 30, 30, 38))
  fit <- quietly(fit_cjs(study))
  expect_identical(by_occasion(fit, "phi")[2], 1)
  curve <- cumulative_survival(fit)
  expect_close(curve$estimate[1:2], cumprod(by_occasion(fit, "phi"))[1:2])
  expect_identical(curve$note[3], "confounded")
  gain <- vapply(unlist(curve[2, c("conf.low", "conf.high")]), function(held) {
    oracle_maximum(function(x) {
      oracle_log_lik(study, c(held / x[1], x[1:2]), c(1, x[3:4], 1))
    }, c(0.95, 0.5, 0.5, 0.5), c(held, 0.01, 0.01, 0.01), 1)$deviance
  }, 0) + 2 * logLik(fit)[1]
  expect_close(gain, rep(qchisq(0.95, 1), 2), 1e-4)
  expect_close(cumulative_survival(fit, 2)$conf.low[1], confint(fit)[2, 1])
  expect_draws(plot(curve))
})

test_that("a product can be known though its factors are not", {
  study <- recaptures_from_histories(
    c("1000", "1010", "1001", "1011"), c(200, 60, 30, 30)
  )
  curve <- cumulative_survival(quietly(fit_cjs(study)))
  # Half of those seen at the end were seen before, so 90 stand for 180.
  expect_close(curve$estimate[2], 180 / 320)
  expect_identical(curve$note[1:2], c("confounded", "product_only"))
})

test_that("groups that are fitted apart keep their own curves", {
  withr::local_seed(1)
  study <- draw_studies(3, c(400, 50, 50, 50), 0.8, 0.6)$study
  fit <- quietly(fit_cjs(study, ~ run * time, ~run))
  curve <- cumulative_survival(fit)
  phi <- matrix(by_occasion(fit, "phi"), 4)[1:3, ]
  expect_close(curve$estimate, as.vector(apply(phi, 2, cumprod)))
  expect_identical(curve$run, rep(1:3, each = 3))
})

test_that("where occasions are numbers, `from` is one of them", {
  log <- data.frame(
    tag = c(1:6, 1:4, 1, 2, 5, 1, 3, 5), week = rep(2:5, c(6, 4, 3, 3))
  )
  fit <- quietly(fit_cjs(recaptures_from_log(tag, week, data = log), ~1, ~1))
  expect_equal(cumulative_survival(fit, from = 3)$occasion, 4:5)
  expect_equal(cumulative_survival(fit)$occasion, 3:5)
})

test_that("the first product has its survival's error, with any dispersion", {
  fit <- quietly(fit_cjs(jolly, dispersion = 4))
  expect_close(
    cumulative_survival(fit)$std.error[1],
    by_occasion(fit, "phi", "std.error")[1]
  )
})

test_that("`from` must be one of the occasions", {
  fit <- quietly(fit_cjs(jolly, ~1, ~1))
  for (from in list(mean, 13, 1:2)) {
    expect_refusal(cumulative_survival(fit, from), "before the last")
  }
})

test_that("kilometres that fall towards the sea are questioned", {
  km <- rep(c(500, 320, 80), c(100, 80, 50))
  tag <- c(1:100, 1:80, 1:50)
  expect_message(study <- recaptures_from_log(tag, km), "may be reversed")
  expect_match(printed(quietly(fit_cjs(study))), "may be reversed")
  expect_message(recaptures_from_log(c(tag, 999), c(km, 320)), "reversed")
  study <- expect_silent(recaptures_from_log(tag, km, occasions = unique(km)))
  curve <- cumulative_survival(quietly(fit_cjs(study, capture = ~1)))
  expect_close(curve$estimate, c(0.8, 0.5))
  expect_identical(levels(droplevels(plot(curve)$data$x)), c("320", "80"))
})
