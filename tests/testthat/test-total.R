reaches <- data.frame(
  reach = 1:4, river = c("x", "x", "y", "y"), m2 = c(50, 100, 80, 20),
  grams = c(10, 20, 5, NA), a = c(90, 60, 200, 0), b = c(30, 20, 50, 0)
)

by_reach <- function(...) {
  quietly(fit_depletion(c("a", "b"), data = reaches, by = "reach", ...))
}

test_that("density and biomass are N scaled, wherever it is shown", {
  fit <- by_reach(area = m2, weight = grams)
  rows <- tidy(fit, 0.8)
  of <- function(term) unname(as.matrix(rows[rows$term == term, 3:6]))
  expect_equal(of("density"), of("N") / reaches$m2)
  expect_equal(of("biomass")[1:3, ], of("N")[1:3, ] * reaches$grams[1:3])
  expect_identical(of("biomass")[4, ], c(0, NA, 0, NA))
  expect_identical(rows$river, rep(reaches$river, each = 4))
  expect_identical(names(coef(fit))[3:4], c("1:density", "1:biomass"))
  expect_close(vcov(fit)["1:density", "1:N"], vcov(fit)["1:N", "1:N"] / 50)
  expect_match(printed(print(fit, per = 100)), "N per 100 .* biomass .* 270 ")
  expect_draws(plot(fit, term = "density"))
  expect_named(tidy(by_reach()), c("reach", fit_columns[1:5]))
})

test_that("marking fits have them too", {
  study <- recaptures_from_histories(c("110", "011", "100", "001"), 10)
  fits <- list(
    fit_petersen(40, 35, 10, area = 4), fit_schnabel(study, area = 4),
    quietly(fit_closed(study, "time", area = 4))
  )
  for (fit in fits) {
    expect_close(confint(fit, "density"), confint(fit, "N") / 4)
  }
})

test_that("an area must be one positive number for each series", {
  long <- data.frame(site = 1, n = c(9, 4), m2 = c(5, 6))
  expect_error(fit_depletion(n, 1, long, "site", area = m2), "the same")
  expect_error(fit_depletion(n, 1, long, area = 0), "above 0")
})

test_that("separate estimates add up, and an open one leaves the total open", {
  fit <- by_reach(weight = grams)
  expect_warning(
    totals <- total_abundance(fit, "river"), "at 4.*fit_depletion_sites"
  )
  expect_close(totals$estimate[1:2], c(135 + 90, 135 * 10 + 90 * 20))
  expect_identical(totals$conf.high[3], Inf)
  expect_error(total_abundance(fit, "depth"), class = "saiho_error_column")
  expect_error(total_abundance(fit_cjs(jolly, ~1, ~1)), "no abundance")
})

test_that("many equal strata give the normal interval, and one its own", {
  many <- total_abundance(fit_petersen(rep(100, 400), 100, 7))
  # Seber's variance of Chapman's estimate.
  error <- sqrt(400 * 101^2 * 93^2 / (8^2 * 9))
  expect_close(many$std.error, error)
  expect_close(unlist(many[4:5]) - many$estimate, c(-1.96, 1.96) * error, 0.06)
  # The exact limits: 7 recaptures are in neither tail of 2.5%.
  one <- unlist(total_abundance(fit_petersen(100, 100, 7))[4:5])
  expect_gt(phyper(7, 100, one[1] - 100, 100), 0.025)
  expect_lt(phyper(7, 100, one[1] - 101, 100), 0.025)
  expect_lt(phyper(6, 100, one[2] - 100, 100), 0.975)
  expect_gt(phyper(6, 100, one[2] - 99, 100), 0.975)
})

test_that("the bias of separate fits does not carry the total's limits away", {
  withr::local_seed(1)
  share_covered <- function(truth, fit) {
    totals <- replicate(40, quietly(total_abundance(fit())), FALSE)
    coverage(do.call(rbind, totals), truth)
  }
  removals <- function() fit_depletion(draw_removals(100, 150, 0.55, rep(1, 3)))
  expect_gte(share_covered(15000, removals), 0.9)
  for (method in c("chapman", "petersen")) {
    strata <- function() {
      fit_petersen(84, 84, rhyper(24, 84, 916, 84), method = method)
    }
    expect_gte(share_covered(24000, strata), 0.88)
  }
  ponds <- function() {
    marks <- found <- matrix(0, 50, 5)
    for (i in 2:5) {
      marks[, i] <- marks[, i - 1] + 30 - found[, i - 1]
      found[, i] <- rhyper(50, marks[, i], 100 - marks[, i], 30)
    }
    rows <- data.frame(pond = c(row(found)), n = 30, found = c(found))
    fit_schnabel(n, found, data = rows, by = pond)
  }
  expect_gte(share_covered(5000, ponds), 0.88)
})

test_that("a total's density counts the area of each site once", {
  data <- data.frame(
    reach = rep(1:3, each = 2), species = c("ayu", "eel"), grp = c("x", "y"),
    m2 = rep(c(100, 100, 50), each = 2), a = 90, b = 30
  )
  totals <- function(by, ...) {
    fit <- fit_depletion(c(a, b), data = data, by = by, area = m2)
    total_abundance(fit, ...)
  }
  whole <- expect_silent(totals(c("reach", "species")))
  expect_identical(whole$term, c("N", "density"))
  expect_close(whole[2, -1], whole[1, -1] / 250)
  expect_close(whole$estimate[2], 6 * 135 / 250)
  expect_match(printed(whole), "N 810 .* density 3.24 ")
  each <- totals(c("reach", "species"), "species")
  expect_close(each$estimate, c(405, 405, 405 / 250, 405 / 250))
  expect_warning(totals(c("reach", "grp")), "grp.*`sites`")
  expect_identical(
    expect_silent(totals(c("reach", "grp"), sites = reach)), whole
  )
  expect_refusal(totals(c("reach", "grp"), sites = "grp"), "same throughout")
  data$class <- data$grp
  expect_identical(expect_silent(totals(c("reach", "species", "class"))), whole)
  data$m2[1] <- 100.5
  expect_warning(totals(c("reach", "species")), "species.*water of its own")
})

test_that("declining estimates share their ratio, so their limits add", {
  fit <- fit_depletion(rbind(c(90, 20), c(200, 40)), method = "declining")
  expect_close(unlist(total_abundance(fit)[4:5]), colSums(confint(fit, "N")))
})

test_that("many site-years are drawn by year, in a panel for each site", {
  survey <- expand.grid(site = letters[1:4], year = 2001:2010)
  fit <- fit_depletion(cbind(90 + 1:40, 30), 1, survey, c("site", "year"))
  picture <- plot(fit)
  expect_identical(picture$labels$x, "year")
  expect_identical(nrow(ggplot2::ggplot_build(picture)$layout$layout), 4L)
  expect_draws(plot(fit, along = "site"))
  expect_error(plot(fit, along = "depth"), class = "saiho_error")
})

test_that("the errors of separate fits add in quadrature, by their weights", {
  catch <- rbind(c(900, 500, 310), c(400, 150, 60), c(2000, 900, 420))
  fit <- fit_depletion(catch, weight = c(2, 5, 1), area = c(10, 20, 50))
  errors <- tidy(fit)$std.error[tidy(fit)$term == "N"]
  expect_close(
    total_abundance(fit)$std.error,
    sqrt(c(sum(errors^2), sum((c(2, 5, 1) * errors)^2), sum(errors^2) / 80^2))
  )
})

test_that("a total's limits follow the formula of the methods vignette", {
  rows <- new_table(list(
    estimate = c(100, 200, 50), std.error = c(10, 5, NA),
    conf.low = c(85, 170, 44), conf.high = c(130, 260, 60)
  ))
  z <- qnorm(0.95)
  weight <- c(1, 2, 3)
  below <- c(15, 30, 6)
  above <- c(30, 60, 10)
  # The second's error is too small for its limits, and the third has none.
  normal <- c(10 * z, 30, 8)
  share <- prop.table((weight * normal)^2)
  distance <- function(own) {
    sqrt(sum((weight * (share * own + (1 - share) * normal))^2))
  }
  limits <- function(bias) {
    unlist(add_separate(NULL, rows, rep(1, 3), weight, 0.9, bias)[3:4])
  }
  plain <- 650 + c(-distance(below), distance(above))
  shift <- function(bias) sum(weight * (1 - share) * bias)
  expect_close(limits(c(1, 2, 0)), plain - c(shift(c(1, 2, 0)), 0))
  expect_close(limits(c(-1, -2, NA)), plain + c(0, shift(c(1, 2, 0))))
  expect_close(limits(NULL), plain - c(shift((above - below) / (2 * z^2)), 0))
})

test_that("the bootstrap finds the bias that simulation in R does", {
  withr::local_seed(2)
  fit <- fit_depletion(matrix(c(100, 60, 36), 40, 3, byrow = TRUE))
  members <- estimates_of(fit, "N")
  again <- term_of(fit_quietly(draw_removals(2e4, 250, 0.4, rep(1, 3))))
  expect_close(
    mean(bootstrap_bias(fit, members)),
    mean(pmin(again$estimate, members$conf.high[1])) - 250, 0.15
  )
})
