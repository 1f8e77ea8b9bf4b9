fit <- fit_trap(capture = ~flow)

test_that("the run is drawn with its band, and marks the gaps in trapping", {
  picture <- plot(fit, level = 0.8)
  expect_draws(picture)
  band <- ggplot2::layer_data(picture, 1)
  expect_close(band[c("ymin", "ymax")], confint(fit, "N", 0.8))
  points <- ggplot2::layer_data(picture, 3)
  expect_close(points$y, by_occasion(fit, "N"))
  expect_identical(unname(points$shape), c(16, 16, 16, 24, 21, 16, 16))
})

test_that("the efficiency is drawn beside the share of marks recaptured", {
  picture <- plot(fit, "efficiency", along = "flow")
  expect_draws(picture)
  own <- ggplot2::layer_data(picture, 3)
  expect_identical(own$x, trap_weeks$flow)
  expect_equal(
    own$y, with(trap_weeks, ifelse(marked > 0, recaptured / marked, NA))
  )
  expect_refusal(plot(fit, "efficiency", along = "depth"), "`along` must be")
})

test_that("the picture of estimates has the whole run", {
  subtitle <- plot(fit, "estimates")$labels$subtitle
  expect_match(subtitle, format_number(total_of(fit)[[3]]))
})
