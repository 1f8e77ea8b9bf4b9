whole_fish <- function(catch, method, ...) {
  rows <- tidy(fit_quietly(catch, method = method, ...))
  by_term(rows$estimate, rows$std.error)
}

test_that("Carle and Strub's published examples", {
  expect_close(whole_fish(c(38, 26, 12), "carle_strub")[1:2], c(91, 9.7), 0.002)
  expect_identical(whole_fish(c(5, 7, 8), "carle_strub")[1], 44)
})

test_that("estimates and standard errors are those of FSA 0.10.1", {
  expect_close(
    whole_fish(c(38, 26, 12), "zippin"), c(93, 10.7105, 0.4293785, 0.08666006)
  )
  expect_close(
    whole_fish(c(38, 26, 12), "carle_strub", prior = c(beta = 2, alpha = 3)),
    c(90, 9.192639, 0.452381, 0.08437688)
  )
  expect_close(
    whole_fish(c(4, 2, 0), "zippin"), c(6, 0.3760507, 0.75, 0.1880254)
  )
  # This one fails the fit test, which must not scale its standard error.
  expect_close(
    whole_fish(c(45, 11, 18, 8), "carle_strub")[1:2], c(90, 5.335784)
  )
  # Here 12 and 13 tie.
  expect_close(whole_fish(c(9, 3), "zippin")[1:2], c(13, 2.034141))
})

test_that("Carle and Strub's N maximises the likelihood averaged over p", {
  withr::local_seed(1)
  catches <- draw_removals(30, 80, 0.35, rep(1, 4))
  by_search <- apply(catches, 1, function(catch) {
    n <- sum(catch) + 0:3000
    escapes <- 4 * n - sum(cumsum(catch))
    total <- sum(catch)
    n[which.max(lchoose(n, total) + lbeta(total + 2.5, escapes + 1.7))]
  })
  fit <- fit_quietly(catches, method = "carle_strub", prior = c(2.5, 1.7))
  expect_identical(term_of(fit)$estimate, by_search)
})

test_that("both recover a large population, and take the likelihood's limits", {
  withr::local_seed(2)
  catches <- draw_removals(300, 2000, 0.4, rep(1, 3))
  likelihood <- term_of(fit_quietly(catches, method = "ml"))
  for (method in c("zippin", "carle_strub")) {
    found <- term_of(fit_quietly(catches, method = method))
    expect_close(median(found$estimate), 2000, 0.01)
    expect_identical(found[-1], likelihood[-1])
  }
})

test_that("the normal interval is there on request", {
  fit <- fit_quietly(c(45, 11, 18, 8), method = "zippin")
  expect_close(
    confint(fit, "N", type = "symmetric"),
    91 + qnorm(c(0.025, 0.975)) * 5.695272
  )
})

test_that("rising catches are told apart from an estimate", {
  expect_identical(whole_fish(c(5, 7, 8), "zippin")[1], Inf)
  fit <- fit_quietly(c(5, 7, 8), method = "carle_strub")
  expect_identical(glance(fit)$status, "no_decline")
  expect_match(printed(fit), "comes from the method and not from the data")
})

test_that("every series gives limits that hold the estimate and the catch", {
  withr::local_seed(3)
  catches <- round(ragged_sites())
  for (method in c("zippin", "carle_strub", "schnute")) {
    rows <- tidy(fit_quietly(catches, method = method))
    expect_false(any(is.nan(unlist(rows[-(1:2)]))))
    outside <- rows$estimate < rows$conf.low | rows$estimate > rows$conf.high
    expect_false(any(outside, na.rm = TRUE))
    expect_between(
      rows$conf.low[rows$term == "N"] - rowSums(catches, TRUE), 0, Inf
    )
  }
})

test_that("a prior that the catches contradict is pointed out", {
  fit <- fit_depletion(c(38, 26, 12), method = "carle_strub", prior = c(1, 100))
  expect_match(printed(fit), "Check the prior")
})

test_that("Zippin's covariance is that of estimates from repeated surveys", {
  withr::local_seed(13)
  refits <- fit_quietly(
    draw_removals(3000, 8000, 0.5, rep(1, 3)), method = "zippin"
  )
  spread <- cov(t(matrix(coef(refits), 2)))
  fit <- fit_depletion(c(4000, 2000, 1000), method = "zippin")
  expect_close(vcov(fit), spread, 0.08)
})

test_that("an infinite N by Zippin's method expects the same on every pass", {
  fit <- quietly(fit_depletion(c(10, 20, 30), method = "zippin"))
  expect_identical(coef(fit), c(N = Inf, p = 0))
  expect_close(fitted(fit), rep(20, 3))
})
