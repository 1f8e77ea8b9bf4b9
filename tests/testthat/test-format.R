test_that("numbers keep their whole units, and three figures below 100", {
  expect_identical(
    format_number(c(0.174574, 16.749, 1021.48, 341298.2, Inf, NA)),
    c("0.175", "16.7", "1021", "341,298", "Inf", "NA")
  )
})

test_that("a decimal comma is not also used for thousands", {
  withr::local_options(OutDec = ",")
  expect_identical(format_number(c(0.5, 341298)), c("0,5", "341 298"))
})

test_that("levels and lists read as they would be written", {
  expect_identical(format_level(c(0.95, 0.999, 0.07)), c("95%", "99.9%", "7%"))
  expect_identical(list_of(c("a", "b", "c"), "or"), "a, b or c")
  expect_identical(list_of(letters, most = 3), "a, b and 24 more")
})

test_that("Japanese labels line up", {
  skip_if_not(l10n_info()$`UTF-8`)
  lines <- format_table(list(site = c("\u4e0a\u6d41\u90e8", "a"), N = c(1, 22)))
  expect_identical(nchar(lines, "width"), rep(10L, 3))
})
