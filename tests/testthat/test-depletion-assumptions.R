said <- function(...) printed(fit_quietly(...))

test_that("the declining estimate is offered only for stream surveys", {
  stream <- c(200, 40, 12)
  real <- term_of(fit_depletion(stream, method = "declining"))
  expect_match(said(stream), do.call(sprintf, c("%d .%d to %d", real)))
  others <- list(
    said(round(2000 * 0.98^(0:59) * c(0.7, 1.3))), said(catch, effort, crab),
    said(stream, dispersion = "estimate"), said(stream, c(3, 1, 1)),
    said(stream, mortality = 0.1), said(c(282, 346, 37), c(19, 30, 31))
  )
  for (text in others) {
    expect_no_match(text, "declining")
    expect_match(text, "assumes constant catchability")
  }
})

test_that("a fall never lowers N or its upper limit", {
  expect_no_match(said(c(20, 17, 15)), "128")
  withr::local_seed(1)
  catch <- draw_removals(200, 60, runif(200, 0.1, 0.8), rep(1, 3))
  fit <- fit_quietly(catch)
  rows <- abundance_if_declining(fit)
  own <- term_of(fit)[rows$group, ]
  expect_gt(nrow(rows), 100)
  expect_true(all(rows$estimate > own$estimate))
  expect_true(all(rows$conf.high >= own$conf.high))
})

test_that("a limit that comes from the prior is not passed on", {
  expect_match(said(darter$catch), "catches then set no upper limit")
  expect_match(said(rbind(c(90, 55, 42), c(200, 40, 12))), "\\(223 to Inf\\)")
})

test_that("a low p is pointed out where it makes the bias over a quarter", {
  for (passes in 2:3) {
    for (p in c(0.15, 0.23, 0.33, 0.55, 0.7)) {
      chance <- p * c(1, 0.68, 0.68)[1:passes]
      catch <- round(1000 * chance * cumprod(c(1, 1 - chance))[1:passes])
      fit <- fit_quietly(catch)
      expect_identical(
        grepl("p so low", printed(fit)), coef(fit)[["N"]] < 780
      )
    }
  }
})

test_that("the exponential link is offered where it matters", {
  # A unit of effort takes 0.4 of 1,000 fish.
  expect_match(said(c(640, 144), c(2, 1)), "exponential\"`, N is 1000")
  expect_no_match(said(catch, effort, unequal), "exponential")
  expect_no_match(said(c(640, 144), c(2, 1), link = "exponential"), "cannot be")
  both <- rbind(c(640, 144), c(640, 144))
  expect_match(said(both, rbind(2:1, 1)), "over 5% at 1 site")
})

test_that("one mortality for uneven gaps gets a warning", {
  catch <- c(1000, 882, 778, 597, 527, 464, 356, 314, 277)
  day <- c(1:3, 11:13, 21:23)
  date <- as.Date("2020-04-30") + day
  for (pass in list(date, format(date), day + 100)) {
    expect_warning(
      fit <- fit_depletion(catch, pass = pass, mortality = 0.02),
      "uneven \\(1 to 8\\)", class = "saiho_warning"
    )
    expect_match(printed(fit), "one rate for each gap")
  }
  fit <- expect_silent(
    fit_depletion(catch, pass = date, mortality = 0.02 * diff(as.numeric(date)))
  )
  expect_close(coef(fit)[["N"]], 1e4, 0.005)
  monthly <- seq(date[1], by = "month", length.out = 4)
  expect_silent(fit_depletion(
    c(900, 0, 500, 300), c(1, 0, 1, 1), pass = monthly, mortality = 0.02
  ))
})
