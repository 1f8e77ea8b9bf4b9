solve_table <- function(shares, method, ...) {
  quietly(fit_returns(table_2$returns, 5:21, shares, method = method, ...))
}

test_that("both columns of Table 2 are met to within one fish", {
  gauss <- solve_table(chum, "gauss")
  expect_lt(max(abs(returned(gauss, 1:17) - table_2$gauss)), 1)
  two_age <- solve_table(c("3" = 0.39, "4" = 0.61), "two_age")
  expect_lt(max(abs(returned(two_age, 1:17) - table_2$two_age)), 1)
  expect_identical(tidy(gauss)$note == "negative", table_2$gauss < 0)
  expect_identical(glance(gauss)$status, "negative")
})

test_that("the shortcut keeps the two main ages", {
  expect_equal(
    coef(solve_table(chum, "two_age")),
    coef(solve_table(chum[2:3] / sum(chum[2:3]), "gauss"))
  )
})

test_that("the methods' errors on the Otsuchi are the reference ones", {
  truth <- saiho_data("otsuchi-broods")$returned[1:17]
  error <- function(fit) sqrt(mean((returned(fit, 1:17) - truth)^2))
  expect_close(error(solve_table(chum, "gauss")), 30674, 1e-4)
  expect_close(error(solve_table(chum, "lag")), 14674, 1e-4)
  expect_lt(error(fit_returns(returns, year, chum, data = otsuchi)), 10000)
})

test_that("any range of ages agrees with solve()", {
  shares <- c("3" = 0.1, "4" = 0.15, "5" = 0.5, "7" = 0.25)
  age <- outer(1:12, 1:12, function(year, brood) year - brood + 5)
  system <- matrix(shares[paste(age)], 12)
  system[is.na(system)] <- 0
  returns <- table_2$returns[1:12]
  fit <- quietly(fit_returns(returns, 2001:2012, shares, method = "gauss"))
  expect_close(
    returned(fit, 1996:2007), solve(system, rowSums(system) * returns)
  )
  expect_close(
    glance(fit)$condition, norm(system, "1") * norm(solve(system), "1")
  )
})

test_that("each brood's own shares and the true ends give the true broods", {
  withr::local_seed(51)
  shares <- prop.table(matrix(rgamma(48, 60 * chum), 12, byrow = TRUE), 1)
  dimnames(shares) <- list(1:12, 2:5)
  river <- make_river(1000 * (1:12), unname(shares))
  fish <- river$at_age
  outside <- c(fish[1, "5"], fish[8, "2"], sum(fish[9, c("2", "3")]))
  fit <- fit_returns(
    river$returns, river$year, shares,
    method = "gauss", outside = setNames(outside, c(6, 13, 14))
  )
  expect_close(returned(fit, 2:10), 1000 * (2:10), 1e-9)
})

test_that("ill-conditioned equations are reported", {
  shares <- c("3" = 0.25, "4" = 0.5, "5" = 0.25)
  fit <- quietly(fit_returns(rep(100, 60), 1:60, shares, method = "gauss"))
  expect_identical(glance(fit)$status, "ill_conditioned")
  expect_match(printed(fit), "ill-conditioned")
})

test_that("the lag rule shifts the returns, and rates divide by releases", {
  fit <- fit_returns(
    returns, year, chum, released, data = otsuchi, method = "lag"
  )
  expect_close(returned(fit, 0:17), otsuchi$returns[4:21])
  rate <- tidy(fit)[tidy(fit)$term == "rate", ]
  expect_close(
    rate$estimate[-1], otsuchi$returns[5:21] / otsuchi$released[1:17]
  )
  expect_identical(rate$note[1], "unknown")
})

test_that("composition gives back the broods and shares, and marks the rest", {
  withr::local_seed(52)
  river <- draw_river(12)
  fit <- fit_returns(
    river$returns, river$year,
    ages = river$at_age / 10, method = "composition"
  )
  expect_close(returned(fit, 4:9), river$sizes[4:9], 1e-9)
  expect_identical(which(tidy(fit)$note == "incomplete"), c(1:3, 10:12))
  shares <- summary(fit)$shares
  expect_identical(unique(shares$brood), as.double(4:9))
  fifth <- river$at_age[cbind(2:5, 1:4)]
  expect_close(shares$share[shares$brood == 5], fifth / sum(fifth))
})

test_that("composition's intervals cover the sampling of ages", {
  withr::local_seed(53)
  held <- replicate(40, {
    river <- draw_river(20)
    samples <- t(apply(river$at_age, 1, rmultinom, n = 1, size = 100))
    colnames(samples) <- 2:5
    fit <- fit_returns(
      river$returns, river$year, NULL, NULL, samples, method = "composition"
    )
    coverage(returned(fit, 4:17, c("conf.low", "conf.high")), river$sizes[4:17])
  })
  expect_between(mean(held), 0.925, 0.98)
})

test_that("a fit stored in format 1 still opens whole", {
  stored <- readRDS(test_path("fixtures", "returns-format-1.rds"))
  expect_lt(max(abs(returned(stored$gauss) - table_2$gauss)), 1)
  expect_identical(dim(return_sensitivity(stored$gauss)$inverse), c(17L, 17L))
  expect_identical(predict(stored$model)$year, 22)
  for (fit in stored) {
    expect_match(printed(summary(fit)), "Shares of the complete broods")
    expect_draws(plot(fit))
  }
})

test_that("a river keeps the shares that it borrowed when it is picked out", {
  withr::local_seed(7)
  aged <- draw_river(12)
  table <- data.frame(
    river = rep(c("aged", "unaged"), each = length(aged$year)),
    year = aged$year, returns = round(aged$returns)
  )
  ages <- rbind(round(aged$at_age / 100), NA * aged$at_age)
  fit <- quietly(
    fit_returns(returns, year, ages = ages, data = table, by = "river")
  )
  all <- tidy(fit, level = 0.8)
  expect_identical(
    tidy(keep_groups(fit, 2), level = 0.8)$conf.low,
    all$conf.low[all$river == "unaged"]
  )
})
