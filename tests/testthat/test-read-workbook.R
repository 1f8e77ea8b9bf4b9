# The fixtures hold one made-up workbook, saved in each format. Its sheets are
# an empty one, the survey under a title and above a total, and a second table.
test_that("both kinds of workbook give the clean table", {
  skip_if_not_installed("readxl")
  expected <- table_of(
    tag = c("00123", "1E5", "7"), date = as.Date("2020-04-01") + 0:2,
    effort = c(1.234, 0.1, 2), catch = c(1234, 55, NA)
  )
  for (format in c("xlsx", "xls")) {
    path <- test_path("fixtures", paste0("survey.", format))
    notes <- conditions_of(found <- read_survey(path))
    expect_identical(found, expected)
    expect_match(conditionMessage(notes[[1]]), "Read the sheet \"survey\"")
    expect_match(conditionMessage(notes[[2]]), "row 7 (totals)", fixed = TRUE)
    expect_identical(
      read_survey(path, "下流"), table_of(pass = c(1, 2), catch = c(9, 4))
    )
    expect_identical(read_survey(path, 3), read_survey(path, "下流"))
    expect_refusal(read_survey(path, 1), "only blank cells")
    expect_refusal(read_survey(path, "lost"), "`sheet` must be")
  }
})

test_that("a file's content counts, and not its name", {
  skip_if_not_installed("readxl")
  expect_identical(read_survey(saved(clean_lines, name = "survey.xls")), clean)
  expect_refusal(
    read_survey(saved("PK\003\004 and no more")), "cannot be opened as an Excel"
  )
  expect_refusal(read_lines(clean_lines, sheet = 1), "this is a text file")
})

# The second sheet of this one has a stray cell in its last row and column.
test_that("a vast, empty sheet is refused before it is filled in", {
  skip_if_not_installed("readxl")
  path <- test_path("fixtures", "stray.xlsx")
  expect_identical(read_survey(path, 1), table_of(pass = c(1, 2), n = c(9, 4)))
  expect_refusal(read_survey(path, 2), "16,384")
})

# Each of these is a made-up sheet of a few rows, with one feature.
workbook <- function(name, ...) {
  testthat::skip_if_not_installed("readxl")
  read_survey(testthat::test_path("fixtures", paste0(name, ".xlsx")), ...)
}

test_that("charts and hidden sheets are passed over, and hidden rows told", {
  expect_identical(workbook("chart-on-its-own-tab")$catch, c(90, 55, 42))
  expect_refusal(workbook("chart-on-its-own-tab", 2), "is a chart")
  expect_message(
    shown <- workbook("hidden-first-sheet"), "(hidden)", fixed = TRUE
  )
  expect_identical(shown, workbook("hidden-first-sheet", "data"))
  expect_message(found <- workbook("hidden-row"), "Row 5 is hidden")
  expect_identical(nrow(found), 4L)
})

test_that("a cell is read as Excel shows it, where that is what it means", {
  expect_refusal(workbook("error-in-last-pass"), "\"#REF!\" in row 4")
  expect_identical(
    workbook("tag-zeros-by-format")$tag[c(1, 4)], c("0001", "0001")
  )
  expect_identical(
    workbook("era-date-format")[[1]], as.Date("2020-06-01") + 0:2
  )
  expect_identical(workbook("era-date-1904")[[1]], as.Date("2020-04-01") + 0:2)
})

test_that("a duration in a workbook is no date, in either calendar", {
  start <- as.double(as.POSIXct(c("1899-12-31", "1904-01-01"), "UTC"))
  for (i in 1:2) {
    text <- moment_text(start[i] + c(1800, 91800), epoch_of(i == 2))
    expect_identical(text, c("00:30:00", "25:30:00"))
  }
})
