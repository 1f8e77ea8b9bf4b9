# These counts are just what a survival of 0.8 and a capture of 0.5 expect.
exact_log <- function(site, days) {
  histories <- c("111", "110", "101", "100", "011", "010")
  seen <- do.call(rbind, strsplit(rep(histories, c(4, 6, 4, 11, 10, 15)), ""))
  seen <- seen == "1"
  data.frame(
    site, tag = paste(site, row(seen)[seen]), day = days[col(seen)[seen]]
  )
}

alternate <- rbind(exact_log("a", c(0, 2, 4)), exact_log("b", c(1, 3, 5)))

gather <- function(log, ...) {
  recaptures_from_log("tag", "day", data = log, by = "site", ...)
}

known <- function(fit, term) {
  as.vector(stats::na.omit(by_occasion(fit, term)))
}

test_that("groups fished on different days keep their own days", {
  expect_message(
    study <- gather(alternate), "1, 3 and 5 (site a)", fixed = TRUE
  )
  fit <- fit_cjs(study, ~site, ~site)
  expect_close(known(fit, "phi_unit"), rep(sqrt(0.8), 4))
  expect_close(known(fit, "phi"), rep(0.8, 4))
  expect_close(known(fit, "p"), rep(0.5, 4))
  expect_identical(by_occasion(fit, "p", "note")[c(2, 7)], rep("not_fished", 2))
  expect_close(known(fit_cjs(study), "phi"), c(0.8, 0.8))
  expect_identical(nrow(simulate(fit)), 6L)
  expect_match(printed(summary(fit)), "a 0 0.8 .* a 2 0.8")
  expect_draws(plot(fit))
  expect_draws(plot(fit, type = "recaptures"))
})

test_that("each group's fit is the one that it gets by itself", {
  withr::local_seed(5)
  days <- list(a = c(1, 2, 5, 6, 9), b = c(3, 4, 5, 7, 8), c = c(2, 3, 4, 7, 8))
  log <- do.call(rbind, Map(function(site, days) {
    seen <- draw_population(c(400, 90, 90, 90, 90), 0.8, 0.5)$seen
    data.frame(site, tag = row(seen)[seen], day = days[col(seen)[seen]])
  }, names(days), days))
  fitters <- list(
    fit_jolly_seber, function(x) fit_jolly_seber(x, "seber", FALSE, 400),
    function(x) fit_jolly_seber(x, "ml"),
    function(x) fit_jolly_seber(x, "ml", survival = ~1),
    function(x) fit_cjs(x, ~ site * time, ~ site * time)
  )
  for (fit in fitters) {
    together <- quietly(fit(gather(log)))
    apart <- lapply(split(log, ~site), function(x) quietly(fit(gather(x))))
    stack <- function(method) do.call(rbind, lapply(apart, method))
    rows <- tidy(together)
    expect_equal(
      rows[rows$note != "not_fished", ], stack(tidy), tolerance = 1e-4,
      ignore_attr = TRUE
    )
    expect_equal(
      augment(together), stack(augment), tolerance = 1e-4, ignore_attr = TRUE
    )
    tested <- c("status", "nobs", "statistic", "df")
    expect_equal(
      glance(together)[tested], stack(glance)[tested], ignore_attr = TRUE
    )
  }
})

test_that("a skipped occasion borrows its two survivals from the other group", {
  withr::local_seed(6)
  draw <- function(p) draw_population(c(9000, 0, 0, 0, 0), c(0.9, 0.4), p)$seen
  seen <- list(draw(0.6), draw(c(0.6, 0, 0.6, 0.6, 0.6)))
  fish <- data.frame(run = rep(1:2, vapply(seen, nrow, 0)))
  study <- quietly(
    recaptures_from_histories(do.call(rbind, seen), 1, fish, run)
  )
  fit <- fit_cjs(study, ~time, ~1)
  phi <- by_occasion(fit, "phi")
  expect_close(phi[6], phi[1] * phi[2])
  expect_close(phi[1:2], c(0.9, 0.4), 0.04)
  p <- by_occasion(fit, "p")[2]
  expect_close(
    logLik(fit),
    oracle_log_lik(study, phi[1:5], rep(p, 5)) +
      oracle_log_lik(study, phi[1:5], c(p, 0, p, p, p), group = 2),
    1e-9
  )
})

test_that("`fished` overrules the guess", {
  expect_silent(throughout <- gather(alternate, fished = TRUE))
  expect_identical(known(quietly(fit_cjs(throughout, ~1, ~1)), "phi")[1], 1)
  days <- data.frame(site = rep(c("a", "b"), 3), occasion = 0:5)
  expect_identical(gather(alternate, fished = days), quietly(gather(alternate)))
  extra <- gather(alternate, fished = rbind(days, list("a", 1)))
  expect_identical(which(extra$fished[, 1]), c(1L, 2L, 3L, 5L))
  expect_refusal(gather(alternate, fished = days[-3, ]), "caught: 2 (site a)")
  expect_refusal(
    gather(alternate, fished = rbind(days, list("a", 9))), "row 7 is 9"
  )
})

test_that("a group fished only once says nothing, and stops nothing", {
  once <- data.frame(site = "c", tag = paste(1:50), day = 1)
  study <- quietly(gather(rbind(alternate, once)))
  expect_close(known(quietly(fit_cjs(study, ~1, ~1)), "phi"), rep(0.8, 4))
  for (method in c("jolly", "ml")) {
    fit <- quietly(fit_jolly_seber(study, method))
    expect_identical(glance(fit)$status[3], "no_recaptures")
    expect_match(printed(summary(fit)), "Causes of failure")
  }
  expect_match(printed(study, n = 3), "N \\(site c\\)")
})
