test_that("N, phi and B are drawn over time, with doubts marked", {
  picture <- plot(quietly(fit_jolly_seber(jolly)))
  points <- drawn(picture, "GeomPoint")
  kato <- saiho_data("jolly-printed")
  expect_close(points$y, na.omit(unlist(kato[c("N", "phi", "B")])), 2e-3)
  expect_close(points$x[points$shape != 16], c(2, 8))
})

test_that("an endless interval is cut off, and said to be", {
  picture <- plot(quietly(fit_jolly_seber(field_studies$shijiki)), term = "N")
  expect_true(all(is.finite(drawn(picture, "GeomSegment")[[1]]$yend)))
  expect_match(picture$labels$caption, "arrowhead")
})

test_that("the heat map labels each cell with observed and expected", {
  picture <- plot(quietly(fit_jolly_seber(jolly)), type = "recaptures")
  labels <- drawn(picture, "GeomText")$label
  expect_length(labels, 13 * 12 / 2)
  # Of the 24 recaptures of the first release, 10 came on occasion 2.
  expect_identical(labels[1], "10\n10")
})

test_that("both pictures draw for groups, long studies and empty ones", {
  withr::local_seed(39)
  studies <- list(
    draw_studies(3, c(30, 5, 5, 5), 0.7, 0.3)$study,
    as_study(draw_population(rep(50, 25), 0.7, 0.3)),
    recaptures_from_histories(c("10", "01"))
  )
  for (study in studies) {
    for (fit in quietly(list(fit_jolly_seber(study), fit_cjs(study, ~1, ~1)))) {
      expect_draws(plot(fit))
      expect_draws(plot(fit, type = "recaptures"))
    }
  }
  expect_refusal(plot(fit, term = "N"), "`term` must be")
})
