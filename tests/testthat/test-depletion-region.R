expect_one_loop <- function(region) {
  testthat::expect_identical(unique(region$piece), 1L)
  last <- nrow(region)
  testthat::expect_identical(region$N[1], region$N[last])
  testthat::expect_identical(region$p[1], region$p[last])
}

darter_fit <- fit_depletion(darter$catch)
darter_survey <- data.frame(catch = darter$catch, effort = 1)

test_that("the darter's region reaches the reference limits", {
  region <- confidence_region(darter_fit)
  expect_named(region, c("level", "piece", "N", "p", "unbounded"))
  expect_close(range(region$N), c(812.284, 1061.29))
  expected <- oracle_fit(darter_survey, "chisq", qchisq(0.95, 2))
  expect_close(range(region$p), expected$p[-1], 1e-3)
  expect_false(any(region$unbounded))
})

test_that("from 20 fish to 1e8 the region is one exact, closed curve", {
  withr::local_seed(12)
  for (abundance in c(20, 100, 10^(3:8))) {
    for (effort in list(rep(1, 6), c(1, 0.7, 1.2, 0.8, 1, 1.1))) {
      catch <- drop(draw_removals(1, abundance, 0.5, effort))
      survey <- data.frame(catch, effort)
      # In R, lgamma(1e8) alone is rounded by more than 1e-7.
      for (method in c("chisq", if (abundance < 1e8) "ml")) {
        fit <- fit_quietly(catch, effort, method = method, dispersion = 1)
        region <- confidence_region(fit)
        expect_one_loop(region)
        expect_lt(max(threshold_misses(region, fit, survey)), 1e-6)
        expect_close(range(region$N), confint(fit, "N", type = "joint"), 1e-3)
      }
    }
  }
})

test_that("the region holds the true N and p 95% of the time", {
  withr::local_seed(13)
  fit <- fit_quietly(draw_removals(600, 1000, 0.4, rep(1, 4)), dispersion = 1)
  # A ray from inside a closed curve crosses it an odd number of times.
  holds_truth <- function(curve) {
    i <- which(diff(curve$N > 1000) != 0)
    slope <- diff(curve$p)[i] / diff(curve$N)[i]
    sum(curve$p[i] + slope * (1000 - curve$N[i]) > 0.4) %% 2 == 1
  }
  region <- confidence_region(fit)
  held <- vapply(split(region[c("N", "p")], region$site), holds_truth, TRUE)
  expect_between(mean(held), 0.925, 0.975)
})

test_that("each level has its own curve", {
  region <- confidence_region(darter_fit, level = c(0.5, 0.99))
  expect_identical(unique(region$level), c(0.5, 0.99))
  threshold <- qchisq(region$level, 2)
  misses <- threshold_misses(region, darter_fit, darter_survey, threshold)
  expect_lt(max(misses), 1e-6)
})

test_that("an estimated dispersion widens the region by 2 F", {
  fit <- fit_quietly(catch, effort, bass)
  threshold <- glance(fit)$statistic / 8 * 2 * qf(0.95, 2, 8)
  region <- confidence_region(fit)
  expect_lt(max(threshold_misses(region, fit, bass, threshold)), 1e-6)
})

test_that("an unbounded region is left open, and says so", {
  for (catch in list(c(20, 17, 15), c(5, 5, 5), c(4, 2, 0))) {
    fit <- fit_quietly(catch)
    region <- confidence_region(fit)
    expect_true(all(region$unbounded))
    expect_identical(unique(region$piece), 1L)
    expect_close(region$N[c(1, nrow(region))], rep(max(region$N), 2))
    expect_false(region$p[1] == region$p[nrow(region)])
    survey <- data.frame(catch, effort = 1)
    expect_lt(max(threshold_misses(region, fit, survey)), 1e-6)
  }
})

test_that("a region stops at the catch in hand", {
  fit <- fit_quietly(c(4, 2, 0), method = "ml")
  region <- confidence_region(fit)
  expect_one_loop(region)
  expect_close(min(region$N), 6, 1e-9)
})

test_that("catch before `start` shifts the region along N", {
  late <- fit_depletion(c(40, darter$catch), start = 2)
  for (grid in list(NULL, c(20, 20))) {
    shifted <- confidence_region(late, grid = grid)
    expect_close(shifted$N, confidence_region(darter_fit, grid = grid)$N + 40)
  }
  window <- list(N = c(900, 1000))
  expect_close(range(confidence_region(late, window = window)$N), window$N)
})

test_that("the plain grid gives the crossings of contourLines()", {
  survey <- unequal
  window <- list(N = c(7000, 18000), p = c(0.005, 0.015))
  abundance <- seq(7000, 18000, length.out = 51)
  p <- seq(0.005, 0.015, length.out = 31)
  for (method in c("chisq", "ml")) {
    objective <- Vectorize(oracle_objective(method), c("abundance", "p"))
    level <- oracle_fit(survey, method)$minimum + qchisq(0.95, 2)
    lines <- grDevices::contourLines(
      abundance, p, outer(abundance, p, objective, survey),
      levels = level
    )
    fit <- fit_depletion(catch, effort, survey, method = method)
    region <- confidence_region(fit, grid = c(50, 30), window = window)
    distinct <- function(x) sort(unique(signif(x, 7)))
    expect_close(distinct(region$N), distinct(unlist(lapply(lines, `[[`, "x"))))
    expect_close(distinct(region$p), distinct(unlist(lapply(lines, `[[`, "y"))))
  }
})

test_that("a plain grid breaks a thin banana, and zooming finds its tip", {
  fit <- fit_depletion(catch, effort, unequal)
  coarse <- confidence_region(fit, grid = c(50, 30))
  expect_gt(max(coarse$piece), 1)
  tip <- list(N = c(16500, 17000), p = c(0.0056, 0.0059))
  zoomed <- confidence_region(fit, grid = c(50, 30), window = tip)
  expect_close(max(zoomed$N), 16950.2, 1e-3)
})

test_that("a rectangular grid can be refined too", {
  region <- confidence_region(darter_fit, grid = c(30, 20), refine = TRUE)
  expect_lt(max(threshold_misses(region, darter_fit, darter_survey)), 1e-6)
  plain <- confidence_region(darter_fit, grid = c(30, 20))
  expect_gt(max(threshold_misses(plain, darter_fit, darter_survey)), 0.01)
})

test_that("a window may reach beyond the possible, or miss the region", {
  wide <- list(N = c(0, 2000), p = c(0, 2))
  region <- confidence_region(darter_fit, grid = c(400, 2000), window = wide)
  expect_close(range(region$N), c(812.284, 1061.29), 0.005)
  missed <- confidence_region(darter_fit, window = list(N = c(5000, 6000)))
  expect_identical(dim(missed), c(0L, 5L))
})

test_that("weak sites have no rows, and are counted in a warning", {
  expect_warning(
    region <- confidence_region(fit_quietly(mixed_sites)), "3 of 8 sites",
    class = "saiho_warning"
  )
  lacking <- setdiff(rownames(mixed_sites), region$site)
  expect_identical(lacking, c("empty", "single", "unfished"))
})

test_that("a request that cannot be met is refused", {
  region <- function(...) confidence_region(darter_fit, ...)
  expect_refusal(region(grid = c(1e5, 1e5)), "25 million in all")
  expect_refusal(region(grid = c(0, 10)), "`grid` must be")
  expect_refusal(region(grid = "fine"), "`grid` must be")
  expect_refusal(region(window = list(n = c(1, 2))), "`window` must be")
  expect_refusal(region(window = list(N = c(9, 2))), "`window$N` must be")
  expect_refusal(region(level = 95), "`level` must be")
  expect_refusal(confidence_region(darter), "result of a `fit_*()`")
  leslie <- fit_depletion(darter$catch, method = "leslie")
  expect_refusal(confidence_region(leslie), "has no traced region")
})
