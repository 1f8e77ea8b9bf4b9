test_that("groups that share nothing get the fits that they would alone", {
  withr::local_seed(3)
  populations <- lapply(1:3, function(i) {
    draw_population(c(300, rep(60, 5)), 0.8, c(0.5, 0.4, 0.5 * (i != 2)))
  })
  populations[[2]]$seen[, 6] <- populations[[2]]$seen[, 5] & c(TRUE, FALSE)
  seen <- lapply(populations, `[[`, "seen")
  sites <- data.frame(site = rep(1:3, vapply(seen, nrow, 0L)))
  study <- quietly(
    recaptures_from_histories(do.call(rbind, seen), 1, sites, "site")
  )
  joint <- quietly(fit_cjs(study, ~ site * Time, ~site))
  alone <- lapply(seen, function(x) {
    fished <- data.frame(occasion = which(colSums(x) > 0))
    own <- recaptures_from_histories(x, fished = fished)
    quietly(fit_cjs(own, ~Time, ~1))
  })
  stacked <- function(f) unlist(lapply(alone, f), use.names = FALSE)
  expect_close(logLik(joint)[1], sum(stacked(logLik)))
  expect_identical(attr(logLik(joint), "df"), 9L)
  expect_close(fitted(joint), stacked(fitted), 1e-4)
  lower <- function(fit) by_occasion(fit, "phi", "conf.low")
  expect_equal(lower(joint), stacked(lower), tolerance = 1e-4)
  expect_identical(vcov(joint)["1:phi[1]", "3:phi[1]"], 0)
  # The contrast of two independent intercepts.
  first <- lapply(alone, function(fit) summary(fit)$coefficients[1, ])
  contrast <- summary(joint)$coefficients[3, ]
  expect_close(contrast$estimate, first[[3]]$estimate - first[[1]]$estimate)
  expect_close(
    contrast$std.error^2, first[[3]]$std.error^2 + first[[1]]$std.error^2, 1e-4
  )
})

test_that("the limit on parameters holds for each such group", {
  withr::local_seed(5)
  study <- draw_studies(29, rep(150, 10), 0.8, 0.6)$study
  fit <- quietly(fit_cjs(study, ~ run * time, ~ run * time))
  expect_identical(attr(logLik(fit), "df"), 29L * 17L)
})
