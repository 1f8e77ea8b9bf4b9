test_that("plot() and autoplot() give a ggplot that can be added to", {
  fit <- fit_depletion(darter$catch)
  expect_s3_class(autoplot(fit), "ggplot")
  expect_identical((plot(fit) + ggplot2::labs(title = "x"))$labels$title, "x")
})

test_that("every picture draws for every kind of weak site", {
  for (method in c("chisq", "leslie", "delury")) {
    fit <- fit_quietly(mixed_sites, method = method)
    for (type in names(depletion_pictures(fit))) {
      expect_draws(plot(fit, type = type))
    }
  }
})

test_that("every picture draws when there is nothing to show", {
  for (catch in list(c(0, 0, 0), NA)) {
    fit <- fit_quietly(catch)
    for (type in names(depletion_pictures(fit))) {
      expect_draws(plot(fit, type = type))
    }
  }
})

test_that("`groups` picks sites by label or by a logical vector", {
  fit <- fit_quietly(mixed_sites)
  by_label <- plot(fit, type = "residuals", groups = "sound")
  by_flag <- plot(fit, type = "residuals", groups = glance(fit)$status == "ok")
  expect_identical(by_label$data$catch, c(90, 55, 42))
  expect_identical(by_flag$data, by_label$data)
  expect_refusal(plot(fit, groups = "river"), "`groups` must be among")
  expect_refusal(plot(fit_depletion(c(90, 30)), groups = "a"), "has no `by`")
})

test_that("a picture that cannot be drawn says what can", {
  many <- fit_depletion(matrix(c(100, 40), 26, 2, byrow = TRUE))
  expect_refusal(plot(many, type = "region"), "room for 25 panels")
  expect_refusal(plot(many, type = "banana"), "`type` must be")
  expect_refusal(plot(many, colour = "red"), "Unknown argument: `colour`")
})
