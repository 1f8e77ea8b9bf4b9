japanese <- c("地点,体長㎝,漁獲数", "Ⅲ区①,12.5,90", "上流,8,55")

test_that("Unicode is read with or without a byte-order mark", {
  marks <- list(
    "UTF-8" = c(0xEF, 0xBB, 0xBF), "UTF-16LE" = c(0xFF, 0xFE),
    "UTF-16BE" = c(0xFE, 0xFF)
  )
  for (encoding in names(marks)) {
    for (bom in list(NULL, marks[[encoding]])) {
      found <- read_survey(saved(japanese, encoding, bom = bom))
      expect_named(found, c("地点", "体長㎝", "漁獲数"))
      expect_identical(found[[1]], c("Ⅲ区①", "上流"))
    }
  }
})

test_that("every line end is read", {
  for (end in c("\r\n", "\r", "\r\r\n")) {
    expect_identical(read_survey(saved(clean_lines, end = end)), clean)
  }
  expect_identical(
    read_survey(saved(paste(clean_lines, collapse = "\n"), end = "")), clean
  )
})

test_that("what is not a table gets a message of its own", {
  expect_refusal(read_survey(tempdir()), "is a folder")
  expect_refusal(read_survey(tempfile()), "does not exist")
  expect_refusal(read_survey(saved("", end = "")), "is empty")
  expect_refusal(read_lines(c(" ", ",,")), "only blank cells")
  expect_refusal(read_lines("site,pass,catch"), "no data below it")
  expect_refusal(
    read_survey(test_path("fixtures", "closed-format-1.rds")), "binary file"
  )
  expect_refusal(read_lines("<html><table>"), "web page")
  expect_refusal(read_survey(1), "the path of one file")
})

test_that("a file past a limit is refused", {
  expect_refusal(
    read_lines(strrep("a,", 2000)), "2001 columns, and the limit is 2000"
  )
  expect_refusal(
    read_survey(saved(strrep("\n", 5e6))), "the limit is 5,000,000"
  )
})

test_that("Japanese names work from the file to the plot, in any locale", {
  path <- saved(
    c("地点,漁獲数", "上流,90", "上流,30", "下流,48", "下流,11"), "CP932", name = "調査.csv"
  )
  for (locale in c(Sys.getlocale("LC_CTYPE"), "C")) {
    withr::local_locale(c(LC_CTYPE = locale))
    data <- expect_silent(read_survey(path))
    # As a user's keyboard would give them, with no mark of their encoding.
    typed <- lapply(names(data), function(name) rawToChar(charToRaw(name)))
    fit <- expect_silent(
      fit_depletion(typed[[2]], data = data, by = typed[[1]])
    )
    expect_identical(names(tidy(fit))[1], "地点")
    expect_identical(plot(fit)$scales$get_scales("y")$labels, c("下流", "上流"))
    if (l10n_info()[["UTF-8"]]) expect_match(printed(fit), "地点 N .* 上流 135")
  }
})

test_that("R's name for UTF-8 with a mark is accepted", {
  path <- saved(clean_lines, bom = c(0xEF, 0xBB, 0xBF))
  expect_identical(read_survey(path, encoding = "UTF-8-BOM"), clean)
})

test_that("spaces split Japanese text in any locale", {
  path <- saved(c("地点 漁獲数", "上流だ  90", "\"下 流\" 48"), "CP932")
  for (locale in c("C", "ja_JP.SJIS", "ja_JP.CP932", "Japanese_Japan.932")) {
    found <- suppressWarnings(
      withr::with_locale(c(LC_CTYPE = locale), read_survey(path))
    )
    expect_identical(found[[1]], c("上流だ", "下 流"))
  }
})
