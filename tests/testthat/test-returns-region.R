creeks <- saiho_data("creeks")
creek_shares <- c("3" = 0.3, "4" = 0.58, "5" = 0.12)

in_region <- function(data, ..., region = TRUE) {
  quietly(fit_returns(
    data$returns, data$year, ..., ages = data[startsWith(names(data), "age")],
    data = data, by = "river", region = !!region
  ))
}

# The complete broods of the first river, beside the `fish` that it truly had.
first_broods <- function(fit, truth) {
  rows <- merge(tidy(fit), truth[truth$river == 1, ])
  rows[rows$note == "", ]
}

brood_error <- function(rows) sqrt(mean((rows$estimate - rows$fish)^2))

# A region whose first river has no ages.
draw_region <- function(synchrony, ...) {
  region <- bench$simulate_region(synchrony, shares = creek_shares, ...)
  region$years[region$years$river == 1, -(1:3)] <- NA
  region
}

together <- in_region(creeks)

# Small enough to fit many times.
pair <- creeks[creeks$year > 2014 & creeks$river < "C", ]

test_that("the chains agree with weighting draws from the prior in R", {
  withr::local_seed(60)
  shares <- c("3" = 0.35, "4" = 0.65)
  data <- data.frame(
    river = rep(1:2, each = 2), year = 5:6, returns = c(5000, 9000, 900, 2400),
    age_3 = c(6, 1, NA, NA), age_4 = c(2, 7, NA, NA)
  )
  draws <- salmon_region(
    split(data$returns, data$river), as.matrix(data[1:2, 4:5]), shares, 3e5
  )
  fit <- in_region(data, shares, level = 0.6)
  found <- mean_of_runs(fit, function(again) {
    c(
      subset(tidy(again), river == 2 & brood == 2)[estimate_parts],
      again$synchrony[4, limit_columns]
    )
  })
  expected <- salmon_summary(draws, 1, 0.6)
  expect_lt(max(abs(found[1:4] - expected)), expected[2] / 2)
  expected <- weighted_quantile(draws$age_synchrony, draws$weight, c(0.2, 0.8))
  expect_lt(max(abs(found[5:6] - expected)), 0.06)
})

test_that("a river without ages gains from neighbours that are like it", {
  withr::local_seed(61)
  region <- draw_region(rep(0.9, 4))
  # Its years begin later than theirs, and end sooner.
  data <- subset(region$years, river > 1 | year %in% 4:23)
  fit <- in_region(data)
  rows <- first_broods(fit, region$truth)
  alone <- quietly(
    fit_returns(returns, year, creek_shares, data = subset(data, river == 1))
  )
  alone <- first_broods(alone, region$truth)
  expect_lt(brood_error(rows), 0.7 * brood_error(alone))
  expect_lt(mean(rows$std.error), 0.7 * mean(alone$std.error))
  expect_gte(coverage(rows, rows$fish), 0.88)
  expect_close(unlist(glance(fit)[synchrony_terms]), rep(0.9, 8), 0.2)
  expect_close(fitted(fit), data$returns, 1e-9)
  # The neighbours have seen the next two years, but not the third.
  later <- subset(predict(fit, ahead = 4), river == 1)
  expect_identical(later$year, as.double(24:27))
  expect_identical(coverage(later[1:2, ], region$years$returns[24:25]), 1)
  spans <- log(later$conf.high / later$conf.low)
  expect_lt(max(spans[1:2]), 0.7 * spans[4])
})

test_that("a river that is unlike the rest borrows little, and says so", {
  withr::local_seed(62)
  region <- draw_region(c(0, 0.9, 0.9, 0.9))
  fit <- in_region(region$years)
  synchrony <- as.matrix(glance(fit)[synchrony_terms])
  expect_lt(max(synchrony[1, ]), 0.3)
  expect_gt(min(synchrony[-1, ]), 0.7)
  rows <- first_broods(fit, region$truth)
  expect_gte(coverage(rows, rows$fish), 0.88)
  expect_match(printed(fit), "borrows little from it, .*`age_shares`: 1\\.")
})

test_that("broods and ages each have a synchrony of their own", {
  withr::local_seed(63)
  split <- prop.table(t(creek_shares * exp(matrix(rnorm(66, 0, 0.5), 3))), 1)
  data <- do.call(rbind, lapply(1:3, function(river) {
    own <- make_river(1e4 * exp(rnorm(22, sd = 0.8)), split, 3:5)
    aged <- round(300 * prop.table(own$at_age, 1))
    data.frame(river, own[c("year", "returns")], age = aged)
  }))
  names(data)[4:6] <- paste0("age_", 3:5)
  found <- glance(in_region(data))
  expect_lt(max(found$brood_synchrony), 0.35)
  expect_gt(min(found$age_synchrony), 0.8)
})

test_that("neighbours show which of a river's alternating broods are weak", {
  withr::local_seed(64)
  region <- draw_region(rep(0.95, 3), bench$histories$alternating, years = 16)
  rows <- first_broods(in_region(region$years), region$truth)
  expect_gt(cor(log(rows$estimate), log(rows$fish)), 0.9)
})

test_that("shares come from the region, unless they are given", {
  share_of_age_5 <- function(fit) {
    fish <- subset(summary(fit)$fish, river == "Birch Creek")
    sum(fish$fish[fish$age == 5]) / sum(fish$fish)
  }
  usual <- with(na.omit(pair), sum(age_5) / sum(age_3 + age_4 + age_5))
  expect_close(share_of_age_5(in_region(pair)), usual, 0.4)
  late <- in_region(pair, c("3" = 0.1, "4" = 0.3, "5" = 0.6))
  expect_gt(share_of_age_5(late), 2 * usual)
})

test_that("each region is fitted by itself, and a lone river as if alone", {
  other <- subset(creeks, year > 2014 & river == "Dogwood Creek")
  data <- rbind(cbind(pair, coast = "{north}"), cbind(other, coast = "south"))
  fit <- quietly(fit_returns(
    returns, year, ages = age_3:age_5, data = data[18:1, ], by = "river",
    region = coast
  ))
  expect_identical(tidy(keep_groups(fit, 1:2)), tidy(in_region(pair)))
  expect_identical(
    tidy(keep_groups(fit, 3)), tidy(in_region(other, region = FALSE))
  )
  expect_identical(is.na(glance(fit)$age_synchrony), c(FALSE, FALSE, TRUE))
  expect_match(printed(fit), "in the same years: Dogwood Creek")
  panels <- drawn(plot(fit, type = "rivers"), "GeomLine")$PANEL
  expect_setequal(as.integer(panels), 1:2)
})

test_that("a river that is picked out keeps its neighbours", {
  fit <- in_region(pair)
  birch <- keep_groups(fit, 2)
  expect_equal(
    confint(birch, level = 0.95 + 1e-9), confint(birch), tolerance = 1e-6
  )
  expect_identical(
    predict(birch, level = 0.5)$conf.low, predict(fit, level = 0.5)$conf.low[2]
  )
  methods <- plot(fit, type = "methods")$data
  lag <- quietly(
    fit_returns(returns, year, ages = age_3:age_5, data = pair, by = "river",
      method = "lag"
    )
  )
  expect_equal(methods$estimate[methods$method == "lag"], unname(coef(lag)))
})

test_that("a river with no fish, or no count, stops no other", {
  empty <- data.frame(
    river = rep(c("A dry", "Uncounted"), each = 6), year = 2015:2020,
    returns = rep(c(0, NA), each = 6), age_3 = NA, age_4 = NA, age_5 = NA
  )
  fit <- in_region(rbind(pair, empty))
  expect_identical(glance(fit)$status, c("no_catch", "ok", "ok", "too_few"))
  expect_identical(tidy(keep_groups(fit, 2:3)), tidy(in_region(pair)))
  expect_no_match(printed(fit), "fitted alone|others' shares")
  expect_draws(plot(fit, type = "rivers"))
})

test_that("a region with no ages says that it has little to borrow", {
  fit <- quietly(fit_returns(
    returns, year, creek_shares, data = pair, by = "river", region = TRUE
  ))
  expect_match(printed(fit), "little to borrow: Alder Creek and Birch Creek")
})

test_that("rivers are fitted together only if their years overlap", {
  first <- c(1, 2, 6, 12, 13, 30)
  last <- c(10, 3, 15, 20, 25, 31)
  expect_identical(first_linked(first, last), c(1L, 1L, 1L, 4L, 4L, 6L))
  apart <- transform(pair, year = year + 3 * (river == "Birch Creek"))
  fit <- in_region(apart)
  expect_identical(tidy(fit), tidy(in_region(apart, region = NULL)))
  expect_match(printed(fit), "same years: Alder Creek and Birch Creek")
  expect_match(printed(fit), "1 river takes the others' shares")
  expect_no_match(plot(fit, type = "rivers")$labels$subtitle, "neighbours")
})

test_that("a large region is allowed a higher worst R-hat", {
  status <- function(rivers) {
    settled <- region_priors(together$settings, rivers)$settled
    broods <- list(estimate = 1, note = "")
    river_diagnostics(pair, broods, 1.15, "hierarchical", settled)$status
  }
  expect_identical(c(status(7), status(8)), c("not_converged", "ok"))
})

test_that("fish of one age have no synchrony of ages", {
  pink <- quietly(fit_returns(
    returns, year, c("2" = 1), data = pair, by = "river", region = TRUE
  ))
  expect_identical(unique(summary(pink)$synchrony$term), "brood_synchrony")
  expect_close(coef(pink), pair$returns, 1e-9)
  expect_no_match(printed(pink), "age at return|borrow|alone")
})

test_that("the printout gives the range of the synchronies", {
  ends <- round(100 * range(glance(together)$brood_synchrony))
  expect_match(
    printed(together), sprintf("is %d%% to %d%% for brood", ends[1], ends[2])
  )
  expect_no_match(printed(together), "!")
  expect_match(printed(together), "only as they do in its neighbours")
  expect_match(printed(summary(together)), "Synchrony with the region")
})

test_that("the rivers are drawn relative to their medians, with ages marked", {
  points <- drawn(plot(together, type = "rivers"), "GeomPoint")
  rows <- tidy(together)
  relative <- rows$estimate / ave(rows$estimate, rows$river, FUN = median)
  expect_close(10^points$y, relative)
  aged <- tapply(points$shape == 16, rows$river, sum)
  expect_identical(as.vector(aged), c(20L, 0L, 4L, 20L))
})

test_that("a tiny run in a region can have a few more fish aged than counted", {
  tiny <- function(returns, ...) {
    pair[1, -(1:2)] <- c(returns, 8, 10, 1)
    fit_returns(
      returns, year, ages = age_3:age_5, data = pair, by = "river", ...
    )
  }
  expect_message(tiny(13, region = TRUE), "scaled down")
  expect_refusal(tiny(8, region = TRUE), "the sum of row 1 is 19")
  expect_refusal(tiny(13), "the sum of row 1 is 19")
})

test_that("a region that cannot be meant is refused", {
  refused <- function(region, words, ...) {
    expect_refusal(in_region(pair, ..., region = region), words)
  }
  refused(TRUE, "cannot use `region`", method = "lag")
  refused(rep(c("a", "b"), c(5, 7)), "same in every row of a river, but row 6")
  refused(rep(c("a", NA), each = 6), "may hold one river, but row 7")
  refused(c("a", "b"), "`region` has 2 values")
  refused("north", "a column of region names, or TRUE")
  refused(NA, "a column of region names, or TRUE")
  expect_refusal(fit_returns(1:5, 1:5, chum, region = TRUE), "needs `by`")
})

test_that("a real river's ages, once hidden, are recovered from its region", {
  years <- read.csv(shared_file("field", "chum-columbia.csv"))
  ives <- years$river == "Ives"
  fish <- years$returns[ives] * prop.table(as.matrix(years[ives, 4:6]), 1)
  truth <- tapply(fish, outer(years$year[ives], 3:5, "-"), sum)
  truth <- truth[paste(1999:2017)]
  years[ives, 4:6] <- NA
  rows <- subset(tidy(in_region(years)), river == "Ives" & brood %in% 1999:2017)
  lag <- years$returns[ives][2:20]
  expect_lt(sum((rows$estimate - truth)^2), sum((lag - truth)^2) / 4)
  expect_gte(coverage(rows, truth), 0.85)
})
