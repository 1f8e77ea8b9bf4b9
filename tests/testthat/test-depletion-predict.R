test_that("predict() goes on depleting what is left", {
  fit <- fit_depletion(c(90, 60, 40))
  further <- predict(fit, data.frame(effort = c(1, 2, 0)))
  expect_close(further, c(80 / 3, 160 / 3 * 2 / 3, 0))
  expect_identical(predict(fit), fitted(fit))
})

test_that("predict() finds each row's site, and copes with weak ones", {
  fit <- fit_quietly(rbind(a = c(90, 60, 40), b = c(5, 5, 5), c = c(7, NA, NA)))
  passes <- data.frame(site = c("b", "a", "c", "a"), effort = c(2, 1, 1, 1))
  expect_equal(predict(fit, passes), c(10, 80 / 3, NA, 160 / 9))
})

test_that("DeLury's p is a rate", {
  fit <- fit_quietly(c(800, 400, 200), method = "delury", ricker = TRUE)
  left <- 800 * sqrt(2) / log(2) - 1400
  expect_close(predict(fit, data.frame(effort = 2)), left * 3 / 4)
})

test_that("predict() refuses passes that it cannot place", {
  fit <- fit_depletion(rbind(a = c(90, 60, 40)))
  further <- function(...) predict(fit, data.frame(...))
  expect_refusal(further(site = "a"), "column named \"effort\"")
  expect_refusal(further(site = "b", effort = 1), "must name fitted groups")
  expect_refusal(further(site = "a", effort = 4), "within 1")
  expect_refusal(further(site = "a", effort = NA), "must be known")
})

test_that("simulated counts are multinomial", {
  draws <- t(simulate(fit_depletion(c(90, 60, 40)), nsim = 20000, seed = 1))
  cells <- c(90, 60, 40) / 270
  expect_close(colMeans(draws), 270 * cells, 0.005)
  expect_close(cov(draws), 270 * (diag(cells) - tcrossprod(cells)), 0.1)
})

test_that("simulated catches have the fitted dispersion", {
  for (unit in c(1, 0.001)) {
    fit <- fit_quietly(darter$catch * unit, dispersion = 4 * unit)
    first <- unlist(simulate(fit, nsim = 10000, seed = 2)[1, ]) / unit
    expect_close(mean(first), 903.265 * 0.174574, 0.005)
    expect_close(var(first), 4 * 903.265 * 0.174574 * (1 - 0.174574), 0.05)
  }
})

test_that("a site with nothing to simulate from gets NA, and a warning", {
  fit <- fit_quietly(rbind(c(100, 40), c(5, 5)))
  expect_warning(draws <- simulate(fit), "1 of 2", class = "saiho_warning")
  expect_identical(is.na(draws$sim_1), c(FALSE, TRUE, FALSE, TRUE))
})

test_that("an extreme dispersion takes all of the fish or none", {
  fit <- quietly(fit_depletion(c(16, 8, 4), dispersion = 1000))
  first <- unlist(simulate(fit, 400, seed = 1)[1, ])
  expect_setequal(first, c(0, 32))
  expect_close(mean(first), 16, 0.15)
})
