fit <- fit_depletion(darter$catch)

test_that("set.seed() governs a simulation, and the stream moves on", {
  withr::local_seed(15)
  first <- simulate(fit, 3)
  expect_named(first, c("sim_1", "sim_2", "sim_3"))
  expect_false(identical(simulate(fit, 3)$sim_1, first$sim_1))
  set.seed(15)
  expect_identical(simulate(fit, 3), first)
})

test_that("a given seed repeats, and leaves the user's stream alone", {
  expected <- withr::with_seed(16, runif(1))
  withr::local_seed(16)
  expect_identical(simulate(fit, seed = 1), simulate(fit, seed = 1))
  expect_identical(runif(1), expected)
})

test_that("a simulation too large for memory is refused", {
  expect_refusal(simulate(fit, nsim = 1e9), "`nsim` must be")
  expect_refusal(simulate(fit, seed = "a"), "`seed` must be")
})
