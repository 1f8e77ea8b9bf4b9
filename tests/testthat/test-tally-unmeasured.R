# The crew measures the first 50 fish of each pass: 30 small and 20 large.
fish_log <- data.frame(
  pass = rep(1:3, each = 3), mm = c(80, 150, NA), grams = c(5, 40, 900),
  n = c(30, 20, 550, 30, 20, 250, 30, 20, 100)
)

tally <- function(log = fish_log, ...) {
  tally_catches(
    "pass", data = log, count = "n", length = "mm", classes = 100, ...
  )
}

test_that("unmeasured fish follow the measured ones of their pass", {
  expect_message(catches <- tally(weight = grams), "900 in all")
  expect_identical(catches$catch, c(360, 180, 90, 240, 120, 60))
  expect_close(catches$weight, rep(c(5, 40), each = 3), 1e-9)
  fit <- fit_depletion(catch, data = catches, by = class, pass = pass)
  expect_close(total_abundance(fit)$estimate, 1200)
})

test_that("each pass is shared by its own mix of sizes", {
  log <- transform(fish_log, n = c(30, 20, 50, 10, 40, 100, 25, 25, 0))
  expect_identical(quietly(tally(log))$catch, c(60, 30, 25, 40, 120, 25))
})

test_that("a pass with none measured goes by its site, and then by all", {
  log <- data.frame(
    site = c(1, 1, 1, 2, 3, 3), pass = c(1, 1, 2, 1, 1, 1),
    kind = rep(c("trout", "eel"), c(5, 1)), mm = c(80, 150, NA, NA, 150, NA),
    n = c(3, 1, 8, 4, 8, 7)
  )
  catches <- quietly(tally(log, kind, by = "site", complete = FALSE))
  expect_identical(catches$catch, c(3, 6, 1, 2, 1, 3, 7, 8))
  expect_identical(paste(catches$class[7]), "unmeasured")
})

test_that("no fish or mark is lost or split", {
  withr::local_seed(1)
  log <- data.frame(
    pass = sample(3, 300, TRUE), mm = sample(c(50, 120, NA), 300, TRUE),
    n = rpois(300, 2), clip = runif(300) < 0.2
  )
  catches <- quietly(tally(log, recaptured = clip))
  expect_equal(
    c(rowsum(catches$catch, catches$pass)), c(rowsum(log$n, log$pass))
  )
  expect_equal(sum(catches$recaptured), sum(log$n * log$clip))
  expect_identical(catches$catch, round(catches$catch))
})

test_that("kept as a class, they get a warning from either fit", {
  catches <- expect_silent(tally(unmeasured = "keep"))
  expect_identical(tail(catches$catch, 3), c(550, 250, 100))
  for (fit in list(fit_depletion, fit_depletion_sites)) {
    expect_warning(
      fit(catch, 1, catches, "class", pass), "as if it were a size"
    )
  }
})

test_that("neither marks nor odd fish favour one class", {
  log <- data.frame(
    pass = 1, mm = c(50, 150, NA, NA), n = 10, clip = c(0, 0, 1, 0)
  )
  expect_identical(quietly(tally(log, recaptured = clip))$recaptured, c(5, 5))
  log <- data.frame(
    site = rep(1:100, each = 3), pass = 1, mm = c(50, 150, NA), n = c(7, 3, 1)
  )
  catches <- quietly(tally(log, by = "site"))
  expect_close(rowsum(catches$catch, catches$class), c(770, 330), 0.01)
})
