streams <- data.frame(
  river = rep(c("Kita", "Minami"), c(5, 3)),
  year = c(2020, 2020, 2020, 2021, 2021, 2020, 2020, 2020),
  run = c(1, 2, 3, 1, 2, 1, 2, 3),
  trout = c(90, 55, 42, 100, 40, 48, 21, 12),
  hours = c(1, 1, 1, 2, 2, 3, 2, 2)
)

fit_streams <- function(data) {
  fit_depletion("trout", "hours", data, by = c("river", "year"), pass = "run")
}

test_that("long data are split by every `by` column", {
  estimates <- tidy(fit_streams(streams))
  expect_identical(estimates$river, rep(c("Kita", "Minami"), c(4, 2)))
  expect_identical(estimates$year, rep(c(2020, 2021, 2020), each = 2))
  expect_close(estimates$estimate[3:4], c(100^2 / 60, 0.3))
})

test_that("the order of the rows does not matter", {
  withr::local_seed(14)
  fit <- fit_streams(streams)
  for (i in 1:5) {
    shuffle <- sample(nrow(streams))
    shuffled <- fit_streams(streams[shuffle, ])
    expect_identical(tidy(shuffled), tidy(fit))
    expect_identical(fitted(shuffled), fitted(fit)[shuffle])
  }
})

test_that("a matrix has a site in each row", {
  catches <- rbind(c(90, 55, 42), c(100, 40, NA), c(48, 21, 12))
  efforts <- rbind(c(1, 1, 1), c(2, 2, NA), c(3, 2, 2))
  fit <- fit_depletion(catches, efforts)
  expect_identical(glance(fit)$site, 1:3)
  expect_identical(tidy(fit)[-1], tidy(fit_streams(streams))[-(1:2)])
  sites <- unique(streams[c("river", "year")])
  labelled <- fit_depletion(catches, efforts, sites, by = c("river", "year"))
  expect_identical(tidy(labelled), tidy(fit_streams(streams)))
})

test_that("a vector of efforts runs along the columns of a matrix", {
  catches <- rbind(a = c(48, 21, 12), b = c(96, 40, 30), c = c(70, 30, 22))
  expect_close(
    term_of(fit_depletion(catches, c(3, 2, 2)))[2, ],
    term_of(fit_depletion(c(96, 40, 30), c(3, 2, 2)))
  )
})

test_that("a matrix that does not match its other arguments is refused", {
  catches <- rbind(a = c(48, 21), b = c(96, 40))
  expect_refusal(fit_depletion(catches, 1:3), "2 sites by 2 passes")
  expect_refusal(fit_depletion(catches, pass = 1:2), "`pass` is for long data")
  expect_refusal(fit_depletion(catches[c(1, 1), ]), "repeats one (site a)")
  by_site <- data.frame(hours = c(1, 2))
  expect_refusal(fit_depletion(catches, hours, by_site), "does not match")
})

test_that("a matrix whose names contradict its order is refused", {
  catches <- rbind(a = c(48, 21), b = c(96, 40))
  expect_refusal(fit_depletion(catches, catches[2:1, ]), "named by site")
  expect_refusal(fit_depletion(catches, c(a = 1, b = 2)), "named by site")
  colnames(catches) <- c("10", "2")
  expect_refusal(fit_depletion(catches), "out of order")
})

test_that("catches and efforts that cannot be true name their place", {
  expect_snapshot(error = TRUE, {
    fit_depletion(c(30, -2, 5))
    fit_depletion(rbind(a = c(30, 12), b = c(9, Inf)))
    fit_depletion(c(30, 12, 5), effort = c(1, 2))
    fit_depletion(c(30, 12, 5), effort = c(1, NA, 1))
    fit_depletion(c(30, 12, 5), effort = c(1, 0, 1))
    fit_depletion(c("30", "twelve", "5"))
    fit_depletion(darter)
  })
})

test_that("`catch` must hold something, and match `data` when split", {
  for (catch in list(NULL, numeric(), list(9, 4), array(1, c(2, 2, 2)))) {
    expect_refusal(fit_depletion(catch), "`catch` must be")
  }
  expect_refusal(fit_depletion(), "`catch` is missing")
  expect_refusal(fit_depletion(3:1, data = streams, by = "river"), "has 8")
})

test_that("a column that looks forgotten is mentioned, but not used", {
  survey <- data.frame(catch = c(90, 55, 42), effort = c(2, 1, 1))
  expect_message(
    fit <- fit_depletion(catch, data = survey), "`data\\$effort` varies",
    class = "saiho_message"
  )
  expect_identical(coef(fit), coef(fit_depletion(survey$catch)))
  expect_silent(fit_depletion(catch, effort = 1, data = survey))
  expect_message(
    fit_quietly(catch, data = darter[7:1, ]), "`data\\$pass` repeats, skips"
  )
  expect_message(fit_quietly(catch, data = darter[-2, ]), "repeats, skips")
  texts <- data.frame(pass = c("1", "3", "2"))
  expect_message(fit_quietly(c(60, 24, 30), data = texts), "repeats, skips")
})
