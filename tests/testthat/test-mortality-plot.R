test_that("a bar's area is its count, and the curve's its expectation", {
  fit <- fit_mortality(count, to = to, data = unequal_intervals)
  bars <- drawn(plot(fit), "GeomRect")[[2]]
  expect_close(bars$ymax * (bars$xmax - bars$xmin), unequal_intervals$count)
  curve <- drawn(plot(fit), "GeomPath")
  total <- 0.0832701
  density <- 343 * total * exp(-total * curve$x) / (1 - exp(-60 * total))
  expect_close(curve$y, density, 1e-3)
})

test_that("a closed season is shaded, and breaks the curve", {
  picture <- plot(
    fit_mortality(count, NULL, to, 2000, effort, data = closed_season)
  )
  expect_close(drawn(picture, "GeomRect")[[1]][c("xmin", "xmax")], c(60, 120))
  expect_length(unique(drawn(picture, "GeomPath")$group), 2)
})

test_that("every picture draws for weak groups of both families", {
  counts <- c(40, 22, 9, 0, 0, 0, 9, 0, 0, 5, 8, 12, 7, NA, NA, 30, 0, 4)
  runs <- data.frame(run = rep(1:6, each = 3), n = counts, day = 1:3)
  fits <- quietly(list(
    fit_mortality(
      n, released = 100, data = runs, by = "run", truncated = FALSE
    ),
    fit_mortality_times(day, data = runs, by = "run", start = 2),
    fit_sightings(n, day, 100, runs, "run"),
    fit_mortality(c(0, 0), released = 9),
    fit_sightings(c(0, 0), 1:2, 9)
  ))
  for (fit in fits) {
    for (type in names(family_of(fit)$pictures(fit))) {
      expect_draws(plot(fit, type = type))
    }
  }
})
