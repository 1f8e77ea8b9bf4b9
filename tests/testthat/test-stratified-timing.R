# With every mark recaptured, the run is the catch.
exact_run <- function(fish, time) {
  trap_fit(1e6 + 0 * fish, fish + 1e6, 1e6 + 0 * fish, time)
}

test_that("fish pass evenly through a stratum that begins at its time", {
  fit <- exact_run(c(100, 0, 400, 500), c(10, 20, 30, 40))
  timing <- run_timing(fit, c(0.05, 0.2, 0.5, 0.9))
  expect_named(timing, c("share", "estimate", limit_columns))
  expect_close(timing[-1], rep(c(15, 32.5, 40, 48), 3), 1e-3)
  expect_match(printed(fit), "90% past by 48 48 to 48")
})

test_that("with dates it is the day on which the share was reached", {
  fit <- exact_run(c(100, 900), as.Date("2024-04-01") + c(0, 7))
  expect_identical(
    run_timing(fit, c(0.01, 0.5, 0.99))$estimate,
    as.Date(c("2024-04-01", "2024-04-11", "2024-04-14"))
  )
  expect_match(printed(fit), "50% past by 2024-04-11")
})

test_that("the limits follow the level, and bad arguments are refused", {
  fit <- fit_trap()
  expect_true(
    all(run_timing(fit, level = 0.5)$conf.low > run_timing(fit)$conf.low)
  )
  expect_refusal(run_timing(fit, 50), "`share` must be")
  expect_refusal(run_timing(fit_petersen(50, 40, 9)), "must be from")
})
