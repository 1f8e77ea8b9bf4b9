test_that("a study prints as Kato's Tables 1 to 3", {
  lines <- gsub(" +", " ", capture.output(jolly))
  from_kato <- c(
    "2 146 143 10 511.37", "12 120 120 72 462.86", "Total 2117 1937 869",
    "13 0 1 0 2 3 3 2 10 9 12 18 35", "13 0 1 1 3 6 9 11 21 30 42 60 95",
    "r(h) 24 80 70 71 109 101 108 99 70 58 44 35",
    "z(h+1) 14 57 71 89 121 110 132 121 107 88 60 0"
  )
  expect_identical(setdiff(from_kato, lines), character())
})

test_that("a wide table is printed in parts that fit", {
  withr::local_options(width = 50)
  lines <- capture.output(field_studies$tomogashima)
  expect_length(grep("^r\\(h\\)", lines), 2)
  expect_lte(max(nchar(grep("^[0-9rz]", lines, value = TRUE))), 50)
})

test_that("groups and labels are shown, up to a limit", {
  log <- data.frame(
    pond = rep(c("a", "b", "c"), each = 2), day = c("2020-06-01", "2020-06-08")
  )
  expect_snapshot(
    print(recaptures_from_log(pond, day, data = log, by = "pond"), 1)
  )
})
