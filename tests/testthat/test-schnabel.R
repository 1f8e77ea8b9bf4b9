schnabel <- function(...) {
  suppressWarnings(fit_schnabel(...), classes = "saiho_warning")
}
pond <- data.frame(n = c(321, 412, 178, 415, 367), m = c(NA, 45, 55, 93, 113))

test_that("estimates are those of FSA 0.10.1", {
  expect_close(coef(schnabel(n, m, data = pond)), 3280.43)
  expect_close(
    term_limits(schnabel(n, m, data = pond, method = "schumacher")),
    c(3404.968, 2558, 5089), 2e-4
  )
})

test_that("the estimates and the fit test agree with plain R", {
  marked <- c(321, 688, 811, 1133)
  n <- pond$n[-1]
  m <- pond$m[-1]
  fit <- schnabel(pond$n, pond$m, method = "schnabel")
  abundance <- sum(n * marked) / sum(m)
  expect_close(coef(fit), abundance)
  share <- marked / abundance
  variance <- n * share * (1 - share) * (abundance - n) / (abundance - 1)
  expect_close(glance(fit)$statistic, sum((m - n * share)^2 / variance))
  line <- lm(m / n ~ 0 + marked, weights = n)
  expect_close(
    confint(schnabel(pond$n, pond$m, method = "schumacher")),
    rev(1 / confint(line))
  )
})

test_that("two samples give nearly the hypergeometric mid-p limits", {
  limits <- round(confint(schnabel(c(120, 150), c(0, 31))))
  tails <- phyper(31, 120, limits - 120, 150) -
    dhyper(31, 120, limits - 120, 150) / 2
  expect_between(tails - c(0.025, 0.975), -0.002, 0.002)
})

test_that("a simulated population is recovered", {
  withr::local_seed(1)
  for (truth in c(60, 1000)) {
    marked <- numeric(1000)
    rows <- do.call(rbind, lapply(1:5, function(day) {
      n <- rbinom(1000, truth, 0.12)
      m <- rhyper(1000, marked, truth - marked, n)
      marked <<- marked + n - m
      data.frame(site = 1:1000, day, n, m)
    }))
    fit <- schnabel(
      n, m, data = rows[sample(5000), ], by = "site", occasion = day
    )
    expect_between(coverage(term_limits(fit), truth), 0.93, 0.975)
    # Adding 1 overcorrects when samples take much of a small stock.
    expect_close(mean(coef(fit)), truth, if (truth < 100) 0.1 else 0.01)
    expect_lt(mean(glance(fit)$status == "poor_fit"), 0.05)
  }
})

test_that("a recaptures object gives what its counts give", {
  study <- recaptures_from_histories(
    c("110", "101", "011", "100", "010", "010", "001"),
    c(12, 5, 14, 40, 35, -2, 38)
  )
  counts <- schnabel(c(57, 63, 57), c(NA, 12, 19), c(57, 61, NA))
  expect_identical(tidy(schnabel(study)), tidy(counts))
  expect_refusal(fit_schnabel(study, 1:3), "has all the counts")
})

test_that("a blank is refused only where it matters", {
  expect_refusal(fit_schnabel(c(9, 9, 9), c(NA, NA, 2)), "row 2 is NA")
  expect_refusal(
    fit_schnabel(c(9, 9, 9), c(0, 1, 2), c(9, NA, 9)),
    "`released` must be known"
  )
  expect_refusal(fit_schnabel(c(9, 9), c(1, 2)), "only 0 marked fish at large")
  expect_refusal(
    fit_schnabel(c(9, 9), c(0, 2), c(10, 9)), "10 released, but only 9"
  )
})

test_that("weak data get a status and a lower limit", {
  for (method in names(schnabel_methods)) {
    fit <- schnabel(c(10, 10, 10), c(0, 0, 0), method = method)
    expect_identical(glance(fit)$status, "no_recaptures")
    expect_between(confint(fit), c(30, Inf), c(300, Inf))
    expect_draws(plot(fit))
  }
  expect_identical(glance(schnabel(10, 0))$status, "too_few")
  expect_identical(
    glance(schnabel(c(9, 9), c(0, 3), method = "schumacher"))$status, "too_few"
  )
  fit <- schnabel(n, m, data = pond)
  expect_match(printed(summary(fit)), "does not follow the marks")
  expect_draws(plot(fit, type = "residuals"))
})

test_that("a first occasion can be only a release, and a gap is mentioned", {
  expect_close(
    coef(schnabel(c(NA, 10, 10), c(NA, 3, 4), c(30, 10, NA))), 670 / 8
  )
  expect_message(
    schnabel(c(50, 60, 50), c(NA, 5, 14), occasion = c(1, 2, 4)),
    "before 4 has no row"
  )
})

test_that("a regression that scatters too little is doubted", {
  fit <- schnabel(c(50, 60, 70, 50), c(NA, 5, 12, 14), method = "schumacher")
  expect_match(printed(fit), "too narrow")
})

test_that("an estimate at the fish seen takes the likelihood's upper limit", {
  caught <- c(64, 67, 73, 59, 69, 58, 63, 93)
  recaptured <- c(0, 34, 55, 50, 58, 54, 58, 75)
  log_lik <- function(n) lchoose(n, 162) - sum(lchoose(n, caught))
  best <- optimize(log_lik, c(162, 200), maximum = TRUE, tol = 1e-9)$objective
  for (method in c("chapman", "schnabel")) {
    limits <- confint(
      quietly(fit_schnabel(caught, recaptured, method = method))
    )
    expect_identical(round(c(limits)), c(162, 167))
    expect_close(2 * (best - log_lik(limits[2])), qchisq(0.95, 1), 1e-4)
  }
})

test_that("the fit test joins samples until each expects two recaptures", {
  # With N near 450 the samples expect about 0.9, 1.7, 2.6 and 3.4.
  fit <- fit_schnabel(rep(20, 5), c(0, 1, 2, 2, 4))
  expect_identical(glance(fit)$df, 2)
})

test_that("one recapture or none has the mid-p limits too", {
  for (again in 0:1) {
    limits <- confint(schnabel(c(400, 300), c(0, again)))[seq_len(1 + again)]
    size <- round(limits) - 400
    tails <- phyper(again, 400, size, 300) - dhyper(again, 400, size, 300) / 2
    expect_between(tails - c(0.025, 0.975)[seq_along(tails)], -0.001, 0.001)
  }
})

test_that("a total of many heavily marked ponds is centred on the truth", {
  withr::local_seed(2)
  again <- rhyper(4000, 20, 20, 20)
  ponds <- data.frame(pond = rep(1:4000, each = 2), again = c(rbind(0, again)))
  fit <- quietly(fit_schnabel(rep(20, 8000), again, data = ponds, by = "pond"))
  expect_close(mean(unlist(total_abundance(fit)[4:5])), 4000 * 40, 0.03)
})
