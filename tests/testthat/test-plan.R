test_that("a removal plan summarises the fits that plain R would make", {
  plan <- withr::with_seed(1, tidy(plan_depletion(60, 0.3, replicates = 501)))
  catches <- withr::with_seed(
    1, t(replicate(501, drop(draw_removals(1, 60, 0.3, rep(1, 3)))))
  )
  found <- term_of(fit_quietly(catches))
  expect_close(plan$coverage, coverage(found, 60), 1e-12)
  expect_close(plan$useless, mean(is.infinite(found$conf.high)), 1e-12)
  expect_close(plan$bias, median(found$estimate) / 60 - 1, 1e-9)
  expect_close(
    plan$precision, median(found$conf.high - found$conf.low) / 120, 1e-9
  )
})

test_that("large surveys have the precision that theory gives", {
  withr::local_seed(2)
  zippin <- sqrt(0.875 * 0.125 / (0.875^2 - 1.5^2 * 0.25) / 1e5)
  plan <- tidy(plan_depletion(1e5, 0.5))
  expect_close(plan[c("cv", "precision")], zippin * c(1, qnorm(0.975)), 0.02)
  # With all but endless recoveries, the cv of Z is one over root n.
  plan <- tidy(plan_mortality(0.02, 0.08, 1e4, 150, replicates = 40))
  expect_close(plan$cv[1], 1 / sqrt(2000), 0.02)
})

test_that("Monte Carlo errors match the scatter between plans", {
  withr::local_seed(3)
  plans <- do.call(rbind, replicate(80, simplify = FALSE, {
    tidy(plan_jolly_seber(400, 0.8, 0.25, occasions = 7, replicates = 60))[1, ]
  }))
  for (measure in c("precision", "cv", "bias", "coverage")) {
    reported <- sqrt(mean(plans[[paste0(measure, ".mcse")]]^2))
    expect_close(reported, sd(plans[[measure]]), 0.3)
  }
})

test_that("broken assumptions give the bias that algebra predicts", {
  withr::local_seed(4)
  bias <- function(plan) 1 + tidy(plan)$bias
  tagging <- function(...) plan_jolly_seber(1e5, 0.8, 0.3, replicates = 50, ...)
  expect_close(bias(tagging(release_share = 0.6)), c(1, 1), 0.01)
  expect_close(bias(tagging(tag_loss = 0.2)), c(1, 0.8), 0.01)
  expect_lt(bias(tagging(heterogeneity = 0.5))[1], 0.9)
  # Two passes estimate c1^2 / (c1 - c2).
  expect_close(
    bias(plan_depletion(1e6, 0.5, 2, wariness = 0.2)), 0.25 / 0.3, 0.005
  )
  expect_close(
    bias(plan_depletion(1e6, 0.5, 2, heterogeneity = 0.5)), 0.25 / 0.3125, 0.005
  )
  release <- function(...) plan_mortality(0.1, 0.2, 1e6, replicates = 20, ...)
  expect_close(bias(release(reporting = 0.5)), c(1, 0.5, 1.25), 0.01)
  expect_close(bias(release(tag_loss = 1 - exp(-0.1))), c(4 / 3, 1, 1.5), 0.01)
})

test_that("the smallest design that meets the target is chosen", {
  withr::local_seed(5)
  plan <- plan_depletion(c(30, 1000), c(0.2, 0.5), 2:6, target = 0.04)
  rows <- tidy(plan)
  meeting <- rows[rows$N == 1000 & rows$precision <= 0.04, ]
  expect_identical(meeting$chosen, meeting$effort == min(meeting$effort))
  expect_close(unique(rows$effort[rows$p == 0.5] / 2:6)[1], log(0.5) / log(0.8))
  expect_identical(glance(plan)$meets_target, c(FALSE, TRUE))
  expect_match(printed(plan), "where N = 30: no design meets it")
  expect_match(printed(summary(plan)), "with Monte Carlo errors")
  expect_identical(drawn(plot(plan), "GeomHline")$yintercept[1], log10(0.04))
  expect_draws(plot(plan))
})

test_that("a precise but biased design is called misleading", {
  withr::local_seed(6)
  plan <- plan_depletion(500, 0.4, 2:5, heterogeneity = 0.5)
  expect_lt(max(tidy(plan)$precision), 0.25)
  expect_false(any(tidy(plan)$meets_target))
  expect_match(printed(plan), "misleading")
  expect_message(plan_depletion(50, 0.8, heterogeneity = 0.5), "held to 0.25")
})

test_that("hopeless designs still print and draw", {
  withr::local_seed(7)
  plans <- list(
    plan_depletion(1, 1e-6, replicates = 1),
    plan_jolly_seber(5, 0.1, catch = 1:2, replicates = 20),
    plan_mortality(1e-6, 1, 3, 2:3, replicates = 20)
  )
  for (plan in plans) {
    expect_identical(tidy(plan)$precision[1], Inf)
    expect_no_match(printed(summary(plan)), "NaN")
    expect_draws(plot(plan))
  }
})

test_that("bad or vast plans are refused", {
  expect_refusal(plan_depletion(100), "`p` is missing")
  expect_refusal(plan_depletion(100, 30), "element 1 is 30")
  expect_refusal(plan_depletion(1:100, 0.5, 2:20), "these make 1900")
  expect_refusal(plan_depletion(100, 0.5, target = 25), "such as 0.25")
  expect_refusal(plan_jolly_seber(100, 0.8), "Give one of")
  expect_refusal(plan_jolly_seber(100, 0.8, catch = 200), "only 100 fish")
  expect_refusal(
    plan_jolly_seber(100, 0.8, 0.1, occasions = 500, replicates = 1e6),
    "`replicates` must be"
  )
})

test_that("a fish that sheds its tag stays, so N is as sure as under death", {
  withr::local_seed(45)
  cv <- function(...) {
    glance(plan_jolly_seber(5000, p = 0.4, replicates = 200, ...))$cv
  }
  expect_close(cv(survival = 1, tag_loss = 0.5), cv(survival = 0.5), 0.04)
})
