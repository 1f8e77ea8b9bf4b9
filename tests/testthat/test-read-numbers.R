test_that("numbers are read however they are typed", {
  typed <- c("１２", "１，２３４", "1,234,567", "1 234", "+3", "−2.5", "1.5e+03", ".5")
  expect_identical(
    read_cells(typed), c(12, 1234, 1234567, 1234, 3, -2.5, 1500, 0.5)
  )
  expect_identical(
    read_cells(c("1,5", "1.234", "2.000,25"), sep = ";"), c(1.5, 1234, 2000.25)
  )
  expect_identical(
    read_cells(c("1", "-", "—", "－", "ー", "", "NA", "#N/A")), c(1, rep(NA, 7))
  )
})

test_that("a two-way mark is settled by evidence, or by the user", {
  expect_refusal(
    read_cells(c("1,234", "2,500"), sep = ";"),
    "(cell B2) could be in the thousands"
  )
  expect_refusal(read_cells(c("1,234", "2,500")), "`decimal = \",\"`")
  expect_identical(read_cells("1,234", decimal = ","), 1.234)
  expect_identical(read_cells(c("1,234", "987")), c(1234, 987))
  expect_identical(read_cells(c("1.234", "987"), sep = ";"), c(1234, 987))
  expect_identical(read_lines(c("a;b", "1,234;0,5"))$a, 1.234)
  expect_identical(read_cells("1.234", sep = ","), 1.234)
})

test_that("a stray word is reported by row, and can be allowed", {
  cells <- c("12", "none", "3", "4", "<5")
  expect_refusal(
    read_cells(cells),
    "\"none\" in row 3 of column \"x\" (cell B3) is not a number"
  )
  expect_refusal(read_cells(cells), "row 6")
  expect_refusal(read_cells(c("1", "2", "①")), "row 4")
  expect_refusal(read_cells(c("1.5", "2.5", "3,5")), "row 4")
  expect_identical(read_cells(cells, na = c("none", "<5")), c(12, NA, 3, 4, NA))
  expect_identical(read_cells(cells, types = c(x = "text")), cells)
  expect_refusal(
    read_cells(cells, types = c(y = "text")), "a column named \"y\""
  )
})

test_that("tags and histories keep every character", {
  codes <- list(
    c("00123", "456"), c("0010110", "1100000"), c("1E5", "207"),
    c("110100", "101110"), c("1", "2", "3B"), "900123456789012345"
  )
  for (cells in codes) {
    expect_identical(read_cells(cells), cells)
  }
  for (name in c("tag", "Tag No.", "ch", "標識番号")) {
    expect_identical(read_cells(c("110", "101"), name = name), c("110", "101"))
  }
  expect_identical(read_cells(c("110", "101"), name = "tagged"), c(110, 101))
  expect_identical(read_cells(c("TRUE", "false")), c(TRUE, FALSE))
})

test_that("a column named for counts is held to numbers", {
  expect_refusal(read_cells(c("50", "none", "none"), name = "catch"), "row 3")
  expect_identical(read_cells(c("50", "09"), name = "尾数"), c(50, 9))
  expect_identical(read_cells(c("Ａ００１", "A001")), c("A001", "A001"))
})

test_that("numbers with a point stay text if they are labels", {
  sections <- c("1.1", "1.2", "1.10")
  for (name in c("site", "plot", "x")) {
    expect_identical(read_cells(sections, name = name), sections)
  }
  expect_identical(read_cells(sections, name = "weight"), c(1.1, 1.2, 1.1))
  expect_identical(read_cells(c("12.5", "12.50")), c(12.5, 12.5))
  for (days in list(c("6.8", "6.9", "6.11"), c("28.6", "30.6", "2.7"))) {
    pass <- read_cells(days, name = "date")
    expect_refusal(fit_depletion(c(90, 55, 36), pass = pass), "is not clear")
  }
})

test_that("a dash is never missing without a word, and can be zero", {
  path <- saved(c("site,p1,p2,p3", "A,90,55,36", "B,40,12,－", "-,9,4,#N/A"))
  expect_message(wide <- read_survey(path), "in D3 \\(\"B\"\\).*in D4.*`zero")
  expect_match(
    printed(fit_depletion(p1:p3, 1, wide[1:2, ], site)), "not fished at B"
  )
  zeros <- suppressMessages(read_survey(path, zero = "-"))
  expect_identical(zeros$p3, c(36, 0, NA))
  expect_identical(zeros$site, c("A", "B", NA))
  expect_identical(read_cells(c("4", "none", ""), zero = "none"), c(4, 0, NA))
})

test_that("October stays apart from January", {
  months <- c("2024.1", "2024.9", "2024.10")
  expect_identical(read_cells(months), months)
})

test_that("errors of a spreadsheet do not make text of its numbers", {
  expect_error(
    read_cells(c("#VALUE!", "#DIV/0!", "2")), class = "saiho_error_file"
  )
})
