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
