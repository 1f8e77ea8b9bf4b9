test_that("columns are found in `data` first, then in the caller", {
  catch <- c(100, 40)
  hours <- c(2, 2, 2)
  fit <- fit_depletion(catch, hours, data.frame(catch = c(90, 60, 40)))
  expect_close(coef(fit), c(270, 1 / 6))
})

test_that("columns can be passed on from a user's own function", {
  survey <- data.frame(trout = c(90, 60, 40))
  embraced <- function(column) fit_depletion({{ column }}, data = survey)
  named <- function(name) fit_depletion(name, data = survey)
  dotted <- function(...) fit_depletion(..., data = survey)
  local_values <- function(values) fit_depletion(values)
  fits <- list(
    embraced(trout), named("trout"), dotted(trout), local_values(survey$trout)
  )
  expect_close(lapply(fits, coef), rep(c(270, 1 / 3), 4))
})

test_that("a column that is not there lists those that are", {
  expect_refusal(fit_depletion(trout, data = darter), "\"pass\" and \"catch\"")
  expect_refusal(
    fit_depletion(catch, data = darter, by = "site"), "column named \"site\""
  )
  expect_refusal(fit_depletion(catch, data = darter, by = site), "Cannot find")
  expect_refusal(fit_depletion(catch, time, darter), "name of a function")
  expect_refusal(fit_depletion(3:1, data = "darter"), "must be a data frame")
})

two_sites <- function(labels, name = "site") {
  survey <- data.frame(labels[c(1, 1, 2, 2)], c(100, 40, 90, 30))
  fit_depletion("n", data = stats::setNames(survey, c(name, "n")), by = name)
}

test_that("`by` columns keep their type", {
  keys <- list(
    factor(c("z", "a"), c("z", "a", "unused")), as.Date("2020-06-01") + 0:1,
    c(FALSE, TRUE), 1:2, c(0.1, 0.1 + 1e-12)
  )
  for (key in keys) {
    expect_identical(glance(two_sites(key))$site, key)
  }
})

test_that("labels that would paste together stay apart", {
  survey <- data.frame(
    a = rep(c("x", "x:y"), each = 2), b = rep(c("y:z", "z"), each = 2),
    n = c(100, 40, 90, 30)
  )
  fit <- fit_depletion(n, data = survey, by = c("a", "b"))
  expect_close(term_of(fit)$estimate, c(100^2 / 60, 90^2 / 60))
})

test_that("a `by` column may share its name with one used inside the fit", {
  fit <- two_sites(c("a", "b"), "group")
  expect_identical(tidy(fit)$group, c("a", "a", "b", "b"))
  expect_draws(plot(fit, type = "region"))
})

test_that("a `by` column that cannot label groups is refused", {
  expect_refusal(two_sites(c("a", NA)), "row 3 is NA")
  expect_refusal(two_sites(1:2, "status"), "cannot use a column named")
  expect_refusal(two_sites(c(1i, 2i)), "plain column of labels")
})

test_that("dplyr's groups are taken for `by`", {
  data <- data.frame(s = rep(1:2, each = 3), n = c(38, 26, 12, 20, 9, 3))
  grouped <- structure(
    data, class = c("grouped_df", "data.frame"),
    groups = list(s = 1:2, .rows = list(1:3, 4:6))
  )
  expect_identical(
    tidy(fit_quietly(n, data = grouped)),
    tidy(fit_quietly(n, data = data, by = "s"))
  )
})

test_that("a data frame in the wrong place is pointed out", {
  expect_refusal(fit_depletion(trout, data.frame(trout = 3:1)), "`data = `")
  expect_refusal(fit_cjs(), "`x` is missing")
})

wide <- data.frame(
  site = c("a", "b"), p1 = c(60, 50), p2 = c(30, 22), p3 = c(14, 10),
  e1 = 1:2, e2 = 2:3, e3 = c(2, 2)
)

test_that("bare names of several columns are passes, not values", {
  catches <- rbind(c(60, 30, 14), c(50, 22, 10))
  embraced <- function(a, b) fit_depletion(c({{ a }}, p2, {{ b }}), data = wide)
  fits <- list(
    fit_depletion(c(p1, p2, p3), data = wide), fit_depletion(p1:p3, 1, wide),
    fit_depletion(c(p1, p2:p3), data = wide), embraced(p1, p3),
    fit_depletion(c(p1, p2, 2 * p3 - p3), data = wide)
  )
  for (fit in fits) {
    expect_identical(tidy(fit), tidy(fit_depletion(catches)))
    expect_close(term_of(fit)$estimate, c(117.6, 89.9), 1e-3)
  }
  expect_identical(
    tidy(fit_quietly(p1:p3, e1:e3, wide)),
    tidy(fit_quietly(catches, rbind(c(1, 2, 2), c(2, 3, 2))))
  )
})

test_that("the columns of a lone row are one series", {
  expect_identical(
    coef(fit_depletion(p1:p3, data = wide[1, ])),
    coef(fit_depletion(c(60, 30, 14)))
  )
  expect_identical(
    coef(fit_mortality(p1:p3, data = wide[1, ])),
    coef(fit_mortality(c(60, 30, 14)))
  )
  expect_identical(glance(fit_depletion(p1:p3, 1, wide[1, ], site))$site, "a")
})

test_that("every argument that takes several columns selects them", {
  seen <- data.frame(t1 = c(1, 1, 0), t2 = c(1, 0, 1), t3 = c(0, 1, 1))
  expect_identical(
    recaptures_from_histories(t1:t3, data = seen),
    recaptures_from_histories(c("110", "101", "011"))
  )
  table <- saiho_data("jolly")
  expect_identical(
    recaptures_from_table(caught, released, last_1:last_12, table), jolly
  )
  river <- data.frame(year = 1:2, run = 100, a3 = c(10, 5), a4 = c(10, 15))
  fit <- quietly(fit_returns(
    run, year, ages = c(a3, a4), data = river, method = "composition"
  ))
  expect_equal(returned(fit, -2), 50 + 75)
})

test_that("an argument of one column never joins several in silence", {
  expect_message(
    quietly_warning(fit_mortality(c(p1, p2, p3), data = wide)), "end to end"
  )
  expect_refusal(fit_mortality(p1:p3, data = wide), "takes one column")
})

test_that("`by` takes bare names, after any variable that holds names", {
  wide$year <- 2020:2021
  keys <- function(fit) setdiff(names(glance(fit)), fit_columns)
  fit <- function(by) fit_depletion(p1:p3, data = wide, by = {{ by }})
  expect_identical(keys(fit(site)), "site")
  expect_identical(keys(fit(c(year, site))), c("year", "site"))
  site <- "year"
  expect_identical(keys(fit(site)), "year")
  site <- "a"
  expect_identical(keys(fit(site)), "site")
  expect_identical(keys(fit_petersen(p1, p2, p3, wide, year)), "year")
})
