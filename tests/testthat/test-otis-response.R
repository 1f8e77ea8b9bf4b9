# Forty ponds of 400 fish. `response` is added to the logit of a marked fish.
draw_ponds <- function(logits, response = 0, sd = 0) {
  own <- rnorm(16000, 0, sd)
  marked <- logical(16000)
  seen <- vapply(logits, function(logit) {
    caught <- runif(16000) < plogis(logit + own + response * marked)
    marked <<- marked | caught
    caught
  }, marked)
  ponds <- data.frame(pond = rep(1:40, 400)[marked])
  recaptures_from_histories(seen[marked, ], data = ponds, by = "pond")
}

share_flagged <- function(study, method = "chao") {
  mean(glance(quietly(fit_closed(study, method)))$status == "trap_response")
}

level <- rep(qlogis(0.3), 5)

test_that("trap-shy fish are found, and the remedy covers them", {
  withr::local_seed(1)
  study <- draw_ponds(level, qlogis(0.15) - qlogis(0.3))
  expect_warning(fit <- fit_closed(study), "trap-shy.*too high.*behaviour")
  expect_gte(mean(glance(fit)$status == "trap_response"), 0.85)
  remedy <- quietly(fit_closed(study, "behaviour"))
  expect_gte(coverage(tidy(remedy), 400), 0.85)
  expect_false("trap_response" %in% glance(remedy)$status)
  table <- replace(study, "histories", list(NULL))
  expect_warning(fit_closed(table, "time"), "trap-shy")
  expect_gte(share_flagged(table, "time"), 0.85)
})

test_that("trap-happy fish are found, though fish differ too", {
  withr::local_seed(2)
  study <- draw_ponds(level, 0.8, sd = 1)
  expect_warning(fit_closed(study, "chao"), "trap-happy.*too low")
  expect_gte(share_flagged(study), 0.85)
})

test_that("fish or occasions that differ, or fish kept, are no trap response", {
  withr::local_seed(3)
  expect_lte(share_flagged(draw_ponds(level, sd = 1.5)), 0.1)
  expect_lte(share_flagged(draw_ponds(c(0, -1, 0, -2, -1), sd = 1)), 0.1)
  seen <- matrix(runif(5e4) < 0.3, ncol = 5)
  kept <- seen & runif(5e4) < 0.3
  seen[t(apply(kept, 1, cumsum)) - kept > 0] <- FALSE
  count <- ifelse(rowSums(kept) > 0, -1, 1)[rowSums(seen) > 0]
  study <- recaptures_from_histories(seen[rowSums(seen) > 0, ], count)
  expect_identical(share_flagged(study, "time"), 0)
})

test_that("the scores have the moments of their permutation distribution", {
  seen <- combn(6, 2, function(days) 1:6 %in% days)
  first <- apply(seen, 2, which.max)
  count <- 1 + (first == 1)
  scores <- conditional_scores(seen, count)
  expect_close(
    scores$z,
    sum(count * (first - mean(first))) /
      sqrt(sum(count) * mean((first - mean(first))^2))
  )
  # Friedman's test is Cochran's on data of 0 and 1.
  each_fish <- t(seen)[rep(seq_along(count), count), ] + 0
  expect_close(scores$occasions, friedman.test(each_fish)$statistic)
})

test_that("fish kept on the last occasion count as those released then", {
  history <- c("100", "010", "001", "110", "101", "011", "111")
  count <- c(30, 28, 25, 9, 14, 6, 4)
  test <- function(count) {
    response_from_histories(recaptures_from_histories(history, count))
  }
  kept <- count * ifelse(endsWith(history, "1"), -1, 1)
  expect_equal(test(kept), test(count))
})
