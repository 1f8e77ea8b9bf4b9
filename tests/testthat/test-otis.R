draw_closed <- function(fish, logits, sd) {
  chance <- plogis(outer(rnorm(fish, 0, sd), logits, "+"))
  seen <- matrix(runif(length(chance)), fish) < chance
  seen[rowSums(seen) > 0, ]
}

closed <- function(seen, ...) {
  quietly(fit_closed(recaptures_from_histories(seen), ...))
}

# Fish by fish. `chances(z)` has each one's chance on each occasion, with a last
# row for those never seen. NA in `seen` is an occasion after a fish was kept.
oracle_histories <- function(fish, seen, chances) {
  z <- seq(-6, 6, 0.2)
  rows <- rbind(seen, 0)
  each <- vapply(z, function(z) {
    exp(rowSums(dbinom(rows, 1, chances(z), log = TRUE), na.rm = TRUE))
  }, numeric(nrow(rows))) %*% prop.table(dnorm(z))
  unseen <- fish - nrow(seen)
  lgamma(fish + 1) - lgamma(unseen + 1) +
    sum(c(rep(1, nrow(seen)), unseen) * log(each))
}

test_that("each model agrees with its likelihood written out in R", {
  withr::local_seed(2)
  seen <- draw_closed(150, c(-0.5, 0.5, 0, -0.5), 0.7) + 0
  kept <- seq_len(nrow(seen)) %% 5 == 0
  study <- recaptures_from_histories(seen, ifelse(kept, -1, 1))
  seen[kept & col(seen) > max.col(seen, "last")] <- NA
  occasion <- col(rbind(seen, 0))
  marked <- occasion > c(max.col(!is.na(seen) & seen == 1, "first"), Inf)
  models <- list(
    constant = list(1, function(x, z) x),
    time = list(4, function(x, z) x[occasion]),
    behaviour = list(2, function(x, z) x[1 + marked]),
    heterogeneous = list(5, function(x, z) x[occasion] + x[5] * z)
  )
  for (name in names(models)) {
    fit <- quietly(fit_closed(study, name))
    profile <- function(fish) {
      logit <- models[[name]][[2]]
      oracle_maximum(function(x) {
        oracle_histories(fish, seen, function(z) plogis(logit(x, z)))
      }, rep(0.5, models[[name]][[1]]))$deviance
    }
    gain <- vapply(c(coef(fit), confint(fit)), profile, 0) + 2 * logLik(fit)[1]
    expect_close(gain + 1, 1 + c(0, 1, 1) * qchisq(0.95, 1), 1e-4)
    expect_identical(attr(logLik(fit), "df"), models[[name]][[1]] + 1)
  }
})

test_that("Chao's bound is her formula when the occasions are alike", {
  frequencies <- c(4000, 1500, 800, 900)
  seen <- as.matrix(expand.grid(rep(list(0:1), 4)))[-1, ]
  each <- (frequencies / choose(4, 1:4))[rowSums(seen)]
  study <- recaptures_from_histories(seen, each)
  formula <- sum(frequencies) + 3 / 4 * 4000^2 / (2 * 1500)
  expect_close(coef(fit_closed(study, "chao")), formula, 1e-3)
})

test_that("Chao's bound allows for occasions that differ, as Rcapture's does", {
  # The counts expected of 1,000 fish with chances of 0.6, 0.1 and 0.1.
  study <- recaptures_from_histories(
    c("100", "010", "001", "110", "101", "011", "111"),
    c(486, 36, 36, 54, 54, 4, 6)
  )
  fit <- fit_closed(study, "chao")
  expect_close(c(coef(fit), confint(fit)), c(997.1337, 907.3178, 1119.552))
  expect_close(fitted(fit), c(558, 112, 6), 0.02)
  expect_identical(unlist(glance(fit)[c("df", "npar")]), c(df = 1, npar = 4))
})

test_that("the penalised model profiles the likelihood plus its prior", {
  withr::local_seed(1)
  seen <- draw_closed(150, c(-1, -0.5, -1.5), 1.5) + 0
  occasion <- col(rbind(seen, 0))
  log_lik <- function(fish, x) {
    oracle_histories(fish, seen, function(z) plogis(x[occasion] + x[4] * z))
  }
  profile <- function(fish) {
    posterior <- function(x) log_lik(fish, x) + dnorm(x[4], 0, 2, log = TRUE)
    oracle_maximum(posterior, rep(0.5, 4))
  }
  fit <- closed(seen, "penalised")
  best <- profile(coef(fit))
  gain <- vapply(confint(fit), function(n) profile(n)$deviance, 0)
  expect_close(gain - best$deviance, rep(qchisq(0.95, 1), 2), 5e-3)
  expect_close(logLik(fit)[1], log_lik(coef(fit), best$at), 1e-4)
})

test_that("a likelihood that rises without end is unbounded, with a remedy", {
  rows <- read_field("frogs.csv", colClasses = c(history = "character"))
  rows <- rows[rows$lake == 50783 & rows$visit == "2020-08-05", ]
  study <- recaptures_from_histories(history, count, rows[-1, ])
  expect_warning(fit <- fit_closed(study), "unbounded.*penalised")
  expect_identical(coef(fit), c(N = Inf))
  limits <- confint(fit_closed(study, "penalised"))
  expect_true(all(is.finite(limits)) && limits[2] > sum(rows$count))
})

test_that("the taxis and the tees give Rcapture's values, and hold the truth", {
  rows <- read_field("histories.csv", colClasses = c(history = "character"))
  published <- list(
    "420" = list(constant = c(368.1, 342, 400), chao = c(386.6, 348.5, 440.3)),
    "250" = list(constant = c(163.6, 162, 167), chao = c(192.2, 174.3, 225))
  )
  for (truth in names(published)) {
    seen <- rows$history[rows$truth == truth]
    for (model in c("constant", "chao")) {
      fit <- closed(seen, model)
      found <- c(coef(fit), confint(fit))
      expect_close(found, published[[truth]][[model]], 4e-3)
    }
    expect_identical(findInterval(as.double(truth), confint(closed(seen))), 1L)
  }
})

test_that("the default recovers fish that differ, where Mt runs low", {
  withr::local_seed(3)
  seen <- draw_closed(20000, c(-1, -2, -1, 0, -1.5, -1), 1.2)
  fit <- closed(seen)
  expect_close(coef(fit), 20000, 0.04)
  expect_close(fit$stocks$sd, 1.2, 0.06)
  expect_identical(glance(fit)$status, "ok")
  alike <- closed(seen, "time")
  expect_lt(confint(alike)[2], 17000)
  expect_identical(glance(alike)$status, "poor_fit")
  expect_lt(anova(alike, fit)$p.value[2], 1e-10)
  expect_close(sum(fitted(fit)), nrow(seen), 1e-3)
})

test_that("a table gets the models that it allows, with the same answers", {
  withr::local_seed(4)
  study <- recaptures_from_histories(draw_closed(200, rep(-1, 4), 0))
  table <- replace(study, "histories", list(NULL))
  expect_message(fit <- fit_closed(table), "no histories")
  expect_close(confint(fit), confint(fit_closed(study, "time")))
  expect_identical(glance(fit)$df, 2)
  expect_error(fit_closed(table, "chao"), class = "saiho_error_unsupported")
  expect_close(rowMeans(simulate(fit, 2000, seed = 1)), fitted(fit), 0.05)
  expect_draws(plot(fit))
})

test_that("groups are fitted apart, each on its own occasions", {
  withr::local_seed(5)
  a <- draw_closed(150, rep(-0.5, 4), 0.5)
  b <- draw_closed(90, rep(0, 3), 0.5)
  seen <- rbind(a, cbind(b[, 1], FALSE, b[, 2:3]), c(TRUE, FALSE, FALSE, FALSE))
  ponds <- data.frame(pond = rep(1:3, c(nrow(a), nrow(b), 1)))
  fit <- quietly(fit_closed(recaptures_from_histories(seen, 1, ponds, "pond")))
  expect_close(coef(fit)[1:2], c(coef(closed(a)), coef(closed(b))), 1e-4)
  expect_identical(glance(fit)$status[3], "too_few")
  expect_match(printed(summary(fit)), "cannot choose among shapes")
  expect_draws(plot(fit, "frequencies"))
})

test_that("weak data get a status", {
  expect_identical(
    glance(closed(c("100", "010", "001")))$status, "no_recaptures"
  )
  expect_identical(glance(closed(rep("111", 9), "time"))$status, "boundary")
})

test_that("fit_petersen() takes a study of two occasions", {
  study <- recaptures_from_histories(c("10", "11", "01"), c(30, 10, 25))
  expect_identical(tidy(fit_petersen(study)), tidy(fit_petersen(40, 35, 10)))
  expect_error(fit_petersen(jolly), "13 occasions")
})

test_that("anova() tests only the models that nest", {
  withr::local_seed(1)
  seen <- draw_closed(200, c(-1, -0.5, 0, -1), 0)
  df <- function(...) do.call(anova, lapply(c(...), closed, seen = seen))$df[2]
  expect_identical(df("constant", "time"), 3)
  expect_identical(df("behaviour", "time"), NA_real_)
})

test_that("the behaviour model's chances are the shares caught and recaught", {
  withr::local_seed(6)
  seen <- draw_closed(300, rep(-0.5, 5), 0)
  fit <- closed(seen, "behaviour")
  first <- max.col(seen, "first")
  unseen <- coef(fit) - nrow(seen)
  expect_close(fit$stocks$first_p, nrow(seen) / (sum(first) + 5 * unseen))
  expect_close(fit$stocks$later_p, (sum(seen) - nrow(seen)) / sum(5 - first))
})

test_that("the fitted frequencies, their test and the error follow from M0", {
  withr::local_seed(7)
  seen <- draw_closed(600, rep(-0.2, 4), 0)
  fit <- closed(seen, "constant")
  p <- sum(seen) / (4 * coef(fit))
  expected <- coef(fit) * dbinom(1:4, 4, p)
  observed <- tabulate(rowSums(seen))
  expect_close(fitted(fit), expected)
  expect_close(
    glance(fit)[c("statistic", "df")],
    c(sum((observed - expected)^2 / expected), 2)
  )
  log_lik <- function(x) oracle_histories(x[1], seen, function(z) x[2])
  expect_close(vcov(fit), oracle_covariance(log_lik, c(coef(fit), p))[1], 1e-3)
})
