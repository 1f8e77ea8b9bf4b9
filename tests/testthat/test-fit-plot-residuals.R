test_that("residuals are scaled by the dispersion, and drawn in pass order", {
  fit <- fit_quietly(catch, effort, bass, pass = paste("day", day))
  points <- drawn(plot(fit, type = "residuals"), "GeomPoint")
  expect_close(sum(points$y^2), 8)
  expect_close(points$x, 1:10)
  dated <- fit_quietly(catch, effort, bass, pass = as.Date("2020-06-01") + day)
  expect_draws(plot(dated, type = "residuals"))
})
