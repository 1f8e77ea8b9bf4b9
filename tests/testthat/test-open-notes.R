status_for <- function(study, ...) {
  glance(quietly(fit_jolly_seber(study, ...)))$status
}

test_that("impossible values are kept, flagged and explained, in one warning", {
  seen <- conditions_of(fit <- fit_jolly_seber(jolly))
  expect_length(seen, 1)
  expect_s3_class(seen[[1]], "saiho_warning")
  flagged <- subset(tidy(fit), note %in% c("above_one", "negative"))
  expect_identical(paste(flagged$term, flagged$occasion), c("phi 2", "B 8"))
  expect_snapshot(fit)
})

test_that("each kind of weak study has its status", {
  none <- recaptures_from_histories(c("100", "010", "001"), 20)
  short <- recaptures_from_histories(c("10", "11", "01"), 20)
  for (method in c("jolly", "seber", "ml")) {
    expect_identical(status_for(none, method), "no_recaptures")
    expect_identical(status_for(short, method), "too_few")
    expect_identical(status_for(field_studies$shijiki, method), "poor_fit")
  }
  expect_identical(status_for(jolly), "out_of_range")
  expect_identical(status_for(jolly, "ml"), "boundary")
  expect_identical(status_for(field_studies$tomogashima, "ml"), "sparse")
})

test_that("an empty occasion spoils only the estimates that rest on it", {
  withr::local_seed(37)
  population <- draw_population(c(2000, rep(600, 5)), 0.7, c(0.5, 0.5, 0, 0.5))
  fit <- quietly(fit_jolly_seber(as_study(population)))
  expect_identical(glance(fit)$status, "sparse")
  expect_identical(
    by_occasion(fit, "N", "note")[2:5], c("", "no_catch", "", "")
  )
  without <- quietly(
    fit_jolly_seber(recaptures_from_histories(population$seen[, -3]))
  )
  expect_close(
    by_occasion(fit, "N")[c(2, 4, 5)], by_occasion(without, "N")[2:4]
  )
})

test_that("a catch with no marked fish still gives a lower limit", {
  fit <- quietly(fit_jolly_seber(field_studies$tomogashima))
  third <- subset(tidy(fit), term == "N" & occasion == 3)
  expect_identical(third$note, "no_marked")
  expect_identical(c(third$estimate, third$conf.high), c(NA, Inf))
  expect_gt(third$conf.low, 245)
})
