tests_of <- function(study) {
  with_keys(study, tests_by_kind(test_study(study)))
}

test_that("the dipper's published tests are met", {
  dipper <- read_mark_example("dipper.inp", c("male", "female"))
  tests <- tests_of(recaptures_from_histories(ch, freq, dipper, by = "kind"))
  pick <- function(kind, test) {
    tests[tests$kind == kind & tests$test == test, c("statistic", "df")]
  }
  expect_close(pick("male", "3.SR"), c(6.778, 5), 1e-4)
  expect_close(pick("female", "2.CT"), c(3.250, 4), 1e-4)
})

test_that("each component is chisq.test() of its table of fish", {
  withr::local_seed(23)
  population <- draw_population(c(3000, rep(900, 4)), 0.85, 0.4)
  seen <- population$seen
  now <- seen[, 2]
  before <- seen[, 1]
  next_seen <- max.col(cbind(seen[, 3:5], TRUE), "first")
  again <- next_seen < 4
  pearson <- function(rows, a, b) {
    chisq.test(a[rows], b[rows], correct = FALSE)[c("statistic", "parameter")]
  }
  expected <- list(
    pearson((now | before) & again, now, next_seen == 1),
    pearson((now | before) & again & next_seen > 1, now, next_seen),
    pearson(now, before, again), pearson(now & again, before, next_seen)
  )
  tests <- test_study(as_study(population))
  expect_close(rbind(tests$statistic[2, , 1], tests$df[2, , 1]), expected)
})

# TEST 2 on occasion 2, for given counts of the fish missed and released then.
second_test <- function(missed, released) {
  n <- length(missed) + 2
  cells <- matrix(0, n, n)
  cells[1:2, -(1:2)] <- rbind(missed, released)
  tests <- test_study(recaptures_from_table(rep(1e4, n), rep(1e4, n), cells))
  cbind(tests$statistic[2, 1:2, 1], tests$df[2, 1:2, 1])
}

test_that("a sparse table gets Fisher's test", {
  for (cells in list(c(3, 0, 1, 4), c(1, 1, 1, 9), c(45, 0, 2, 1900))) {
    cells <- matrix(cells, 2)
    p_value <- fisher.test(cells)$p.value
    expect_close(
      second_test(cells[1, ], cells[2, ])[1, ],
      c(qchisq(p_value, 1, lower.tail = FALSE), 1)
    )
  }
})

test_that("sparse columns join their neighbours", {
  pooled <- chisq.test(rbind(c(20, 10, 7), c(15, 18, 5)), correct = FALSE)
  later <- second_test(c(9, 20, 10, 6, 0, 1), c(9, 15, 18, 4, 0, 1))[2, ]
  expect_close(later, c(pooled$statistic, 2))
  expect_close(second_test(c(5, 0), c(7, 0)), rep(0, 4))
})

test_that("when the model holds, the tests reject as rarely as they should", {
  withr::local_seed(24)
  tests <- test_study(draw_studies(500, c(600, rep(120, 5)), 0.8, 0.4)$study)
  overall <- overall_test(tests)
  expect_between(mean(overall$p.value < 0.05), 0.02, 0.08)
  expect_close(mean(overall$statistic / overall$df), 1, 0.06)
  expect_between(mean(tests$ageing), -0.15, 0.15)
  expect_close(sd(tests$ageing), 1, 0.1)
})

test_that("a dispersion scales errors and intervals, if asked to", {
  shijiki <- field_studies$shijiki
  plain <- quietly(fit_jolly_seber(shijiki))
  scaled <- quietly(fit_jolly_seber(shijiki, dispersion = "auto"))
  test <- glance(plain)
  expect_close(test[c("dispersion", "c_hat")], c(1, test$statistic / test$df))
  expect_close(glance(scaled)$dispersion, test$c_hat)
  errors <- function(fit) by_occasion(fit, "N", "std.error")[2:9]
  expect_close(errors(scaled), sqrt(test$c_hat) * errors(plain))
  level <- pchisq(test$c_hat * qf(0.9, 1, test$df), 1)
  expect_equal(confint(scaled, level = 0.9), confint(plain, level = level),
    ignore_attr = TRUE, tolerance = 1e-6
  )
})

test_that("auto waits for the test to reject, and no estimate narrows", {
  used <- function(study, dispersion) {
    glance(quietly(fit_jolly_seber(study, dispersion = dispersion)))$dispersion
  }
  expect_identical(used(jolly, "auto"), 1)
  expect_gt(used(jolly, "estimate"), 1)
  expect_identical(used(field_studies$ohara, "estimate"), 1)
})
