awkward_text <- c(
  "a", "b c", ",", ";", "\t", "|", "\"", "\"\"", "\n", "\r\n", " ", "'", "\\n",
  "NA", "-", "#", "*", "Total", "Note:", "1.10", "007", "12", "1,5", "5\" mesh",
  "(m)", "----", "0:30", "TRUE", "{x}", "%s", "\u3003", "\u5408\u8a08",
  "\uff21\uff11", "\ue022", ""
)

awkward_table <- function() {
  rows <- sample(8, 1)
  text <- function() {
    cells <- replicate(
      rows, paste(sample(awkward_text, sample(3, 1)), collapse = "")
    )
    # A column of nothing but plain numbers is rightly read as numbers.
    replace(cells, cells == "12", "twelve")
  }
  columns <- list(
    a = text(), `b, "c"` = text(), d = replace(text(), rows, NA),
    e = round(rnorm(rows) * 10^sample(0:3, 1), 3),
    f = as.double(rpois(rows, 900))
  )
  columns$d[1] <- "x"
  data.frame(columns[sample(5, sample(2:5, 1))], check.names = FALSE)
}

test_that("what R wrote comes back the same", {
  skip_if_not(l10n_info()[["UTF-8"]] && .Platform$OS.type == "unix")
  withr::local_seed(12)
  path <- withr::local_tempfile()
  writers <- list(
    function(x) utils::write.csv(x, path, row.names = FALSE),
    function(x) utils::write.csv2(x, path, row.names = FALSE),
    function(x) utils::write.table(x, path, sep = "\t", row.names = FALSE),
    function(x) utils::write.table(x, path, qmethod = "double"),
    function(x) utils::write.table(x, path)
  )
  for (i in seq_len(60 * as.integer(Sys.getenv("SAIHO_FUZZ", 1)))) {
    table <- awkward_table()
    writers[[1 + i %% 5]](table)
    expect_identical(suppressMessages(read_survey(path)), table)
  }
})

test_that("dates, totals and numbers in quotes are still recognised", {
  path <- withr::local_tempfile()
  table <- data.frame(
    site = c("a", "b", "Total"), when = c("2020-06-01", "2020-06-02", NA),
    catch = c("90", "-", "90"), mm = c(1, 2, 3)
  )
  utils::write.csv(table, path, row.names = FALSE)
  found <- suppressMessages(read_survey(path))
  expect_identical(found$when, as.Date("2020-06-01") + 0:1)
  expect_identical(found$catch, c(90, NA))
  quoted <- gsub("([^,]+)", "\"\\1\"", c(clean_lines, "* wet,,"))
  expect_identical(read_lines(quoted), clean)
})
