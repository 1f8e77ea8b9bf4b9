test_that("survivors and catch follow Baranov's equations", {
  fit <- fit_mortality(
    count, NULL, to, 4000, effort,
    data = closed_season, tag_survival = 0.5, reporting = 0.8
  )
  fishing <- coef(fit)[["F"]]
  natural <- coef(fit)[["M"]]
  time <- c(45, 60, 100, 120, 400)
  open <- c(1, 1, 0, 0, 1)
  predicted <- predict(fit, time)
  exposure <- cumsum(open * diff(c(0, time)))
  expect_close(
    predicted$survivors, 2000 * exp(-fishing * exposure - natural * time)
  )
  catch <- 2000 * cumsum(oracle_catch_chances(fishing, natural, time, open))
  expect_close(predicted[c("catch", "recovered")], c(catch, 0.8 * catch))
  expect_close(diff(c(0, predict(fit)$recovered)), na.omit(fitted(fit)))
})

test_that("without `released` there are shares, but no numbers", {
  predicted <- predict(fit_mortality(c(800, 400, 200), per = 7), c(1, Inf))
  expect_close(predicted[c("survival", "recovered")], c(0.5, 0, 800, 1600))
  expect_identical(predicted$survivors, c(NA_real_, NA_real_))
})

test_that("times go to every group, or to the groups named", {
  runs <- data.frame(
    pond = rep(c("a", "b", "c"), each = 2), n = c(8, 4, 9, 3, 0, 0)
  )
  fit <- quietly(fit_mortality(n, data = runs, by = "pond"))
  expect_equal(predict(fit, 2)$survival, c(1 / 4, 1 / 9, NA))
  named <- predict(fit, data.frame(pond = c("b", "a"), time = 1:2))
  expect_close(named$survival, c(1 / 3, 1 / 4))
})

test_that("the band of the sightings is that of glm()", {
  fit <- fit_sightings(sighted, day, 300, sightings, NULL, "ml", dispersion = 1)
  model <- glm(cbind(sighted, 300 - sighted) ~ day, binomial("log"), sightings)
  link <- predict(model, data.frame(day = c(0, 30)), se.fit = TRUE)
  band <- 300 * exp(link$fit + outer(link$se.fit, qnorm(c(0.5, 0.025, 0.975))))
  expect_close(
    predict(fit, c(0, 30))[c("sighted", "conf.low", "conf.high")], band
  )
})

test_that("simulated counts have their multinomial mean and variance", {
  fits <- list(
    "500" = fit_mortality(c(120, 75, 41), released = 500),
    "236" = fit_mortality(c(120, 75, 41)),
    "300" = fit_sightings(sighted, day, 300, sightings)
  )
  for (total in names(fits)) {
    draws <- simulate(fits[[total]], 5000, seed = 1)
    mean <- fitted(fits[[total]])
    expect_close(rowMeans(draws), mean, 0.01)
    expect_close(
      apply(draws, 1, var), mean * (1 - mean / as.double(total)), 0.06
    )
  }
})
