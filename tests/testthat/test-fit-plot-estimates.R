test_that("a few sites are named, in order of their estimates", {
  picture <- plot(fit_depletion(rbind(a = c(90, 60, 40), b = c(100, 40, NA))))
  expect_identical(picture$scales$get_scales("y")$labels, c("b", "a"))
  expect_close(drawn(picture, "GeomPoint")$x, c(166.667, 270))
  bars <- drawn(picture, "GeomSegment")[[1]]
  expect_close(bars[c("x", "xend")], c(148.833, 226.003, 211.241, 391.267))
})

test_that("five hundred sites are all drawn, unbounded ones too", {
  withr::local_seed(17)
  fit <- fit_quietly(draw_removals(500, sample(20:2000, 500), 0.3, rep(1, 3)))
  picture <- plot(fit)
  bars <- vapply(drawn(picture, "GeomSegment"), nrow, 0L)
  open <- sum(is.infinite(term_of(fit)$conf.high))
  expect_identical(bars, c(500L - open, open))
  expect_match(picture$labels$caption, "no upper limit")
  expect_draws(picture)
  expect_draws(plot(fit, term = "p"))
})
