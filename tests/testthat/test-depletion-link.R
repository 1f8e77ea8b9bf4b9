# The chance of each pass for a fish not yet caught, from the multinomial cells.
linked_chances <- function(p, effort, link, mortality) {
  taken <- if (link == "linear") p * effort else 1 - exp(-p * effort)
  passes <- seq_along(effort)
  cells <- taken * cumprod(c(1, (1 - taken) * exp(-mortality)))[passes]
  cells / (1 - c(0, cumsum(cells))[passes])
}

draw_dying <- function(sites, abundance, chances, mortality) {
  alive <- rep(abundance, sites)
  vapply(chances, function(chance) {
    caught <- rbinom(sites, alive, chance)
    alive <<- rbinom(sites, alive - caught, exp(-mortality))
    caught
  }, numeric(sites))
}

test_that("catches that equal their expectations give back the truth", {
  # 1,000 fish: a half are caught at each unit of effort, and a fifth then die.
  fit <- fit_depletion(
    c(500, 300, 40), c(1, 2, 1), link = "exponential", mortality = -log(0.8)
  )
  expect_close(coef(fit), c(1000, log(2)), 1e-8)
  expect_close(predict(fit, data.frame(effort = c(1, 2))), c(16, 9.6), 1e-7)
  gaps <- fit_depletion(c(500, 200, 50), mortality = -log(c(0.8, 0.5)))
  expect_close(coef(gaps), c(1000, 0.5), 1e-8)
})

test_that("fish die during a pass that was not fished", {
  fit <- fit_depletion(c(500, 0, 160, 64), c(1, 0, 1, 1), mortality = -log(0.8))
  expect_close(coef(fit), c(1000, 0.5), 1e-8)
})

test_that("with equal efforts the link changes only p", {
  for (method in c("chisq", "ml")) {
    plain <- fit_depletion(darter$catch, method = method)
    linked <- fit_depletion(darter$catch, method = method, link = "exponential")
    expect_close(term_of(linked), term_of(plain), 1e-7)
    expect_close(term_of(linked, "p"), -log1p(-term_of(plain, "p")), 1e-7)
    expect_close(vcov(linked)[1], vcov(plain)[1], 1e-7)
  }
})

test_that("estimates, limits, errors and regions agree with plain R", {
  settings <- expand.grid(
    method = c("chisq", "ml"), link = c("linear", "exponential"),
    stringsAsFactors = FALSE
  )
  for (case in split(settings, 1:4)) {
    chances <- function(p) linked_chances(p, bass$effort, case$link, 0.03)
    objective <- function(n, p) {
      oracle_objective(
        case$method
      )(n, 1, list(catch = bass$catch, effort = chances(p)))
    }
    floor <- function(n) {
      oracle_minimum(function(p) objective(n, p), c(1e-5, 0.09))$value
    }
    fit <- fit_quietly(
      bass$catch, bass$effort, method = case$method, link = case$link,
      mortality = 0.03, dispersion = 1
    )
    expect_close(
      term_of(fit), oracle_profile(floor, c(711, 1e5), qchisq(0.95, 1))
    )
    least <- floor(coef(fit)[[1]])
    for (grid in list(NULL, 40)) {
      region <- confidence_region(fit, grid = grid, refine = TRUE)
      increase <- mapply(objective, region$N, region$p) - least
      expect_between(increase - qchisq(0.95, 2), -1e-5, 1e-5)
    }
    present <- coef(fit)[[1]] - cumsum(bass$catch) + bass$catch
    p <- coef(fit)[[2]]
    slopes <- cbind(
      chances(p), present * (chances(p + 1e-8) - chances(p - 1e-8)) / 2e-8
    )
    information <- crossprod(
      slopes / sqrt(present * chances(p) * (1 - chances(p)))
    )
    expect_close(vcov(fit), solve(information), 1e-4)
    expect_draws(plot(fit, type = "scatter"))
  }
})

test_that("intervals cover when fish really die at random", {
  withr::local_seed(1)
  effort <- c(1, 3, 1, 2)
  catches <- draw_dying(400, 500, 1 - exp(-0.3 * effort), 0.2)
  fit <- fit_quietly(catches, effort, link = "exponential", mortality = 0.2)
  expect_between(coverage(term_of(fit), 500), 0.92, 0.98)
  expect_between(coverage(term_of(fit, "p"), 0.3), 0.92, 0.98)
  one <- fit_quietly(
    colMeans(catches) %/% 1, effort, link = "exponential", mortality = 0.2
  )
  expect_close(rowMeans(simulate(one, 2000, seed = 1)), colMeans(catches), 0.05)
})

test_that("any series gives ordered limits", {
  withr::local_seed(2)
  catches <- ragged_sites()
  for (method in c("chisq", "ml")) {
    rows <- tidy(
      fit_quietly(
        catches, c(1, 40, 2, 1, 5), method = method, link = "exponential",
        mortality = 0.3
      )
    )
    expect_false(any(is.nan(unlist(rows[-(1:2)]))))
    outside <- rows$estimate < rows$conf.low | rows$estimate > rows$conf.high
    expect_gt(mean(!is.na(outside)), 0.9)
    expect_false(any(outside, na.rm = TRUE))
  }
})
