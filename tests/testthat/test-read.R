test_that("the bundled data read as they do with read.csv()", {
  for (name in saiho_data()$name) {
    path <- system.file("extdata", paste0(name, ".csv"), package = "saiho")
    expected <- read.csv(path)
    numbers <- vapply(expected, is.numeric, TRUE)
    found <- suppressMessages(read_survey(path))
    expect_equal(found[numbers], expected[numbers])
  }
})

test_that("the Japanese template reaches an estimate in one more call", {
  survey <- suppressMessages(read_survey(template("cp932.csv")))
  expect_identical(survey[[2]], as.Date("2019-06-03") + rep(0:1, each = 3))
  fit <- fit_depletion("漁獲数", data = survey, by = "地点", pass = "回")
  expect_close(coef(fit)[["下流:N"]], 48^2 / (48 - 21))
})

# Replaces, inserts or deletes a few of a file's bytes.
mutate_bytes <- function(bytes) {
  likely <- charToRaw(",;\t\n\r\" -./*01e9")
  for (i in seq_len(sample(6, 1))) {
    pool <- if (runif(1) < 0.8) likely else as.raw(0:255)
    new <- sample(pool, sample(0:2, 1), replace = TRUE)
    at <- sample(length(bytes), 1)
    bytes <- append(bytes[-at], new, at - 1)
  }
  utils::head(bytes, if (runif(1) < 0.2) sample(length(bytes), 1) else Inf)
}

test_that("a damaged file gives a table or our own error", {
  withr::local_seed(1)
  path <- withr::local_tempfile()
  rounds <- 40 * as.integer(Sys.getenv("SAIHO_FUZZ", 1))
  for (name in c("cp932.csv", "table.csv", "marking.csv", "histories.inp")) {
    bytes <- readBin(template(name), "raw", 1e4)
    read <- if (endsWith(name, "inp")) read_inp else read_survey
    problems <- replicate(rounds, {
      damaged <- mutate_bytes(bytes)
      writeBin(damaged, path)
      foreign_problem(read(path), deparse1(as.integer(damaged)))
    })
    expect_identical(as.character(unlist(problems)), character())
  }
})

test_that("so does a sheet with a row for each site", {
  wide <- suppressMessages(read_survey(template("wide.csv")))
  fit <- fit_depletion(paste0("trout_", 1:3), data = wide, by = "site")
  expect_close(coef(fit)[["lower:N"]], 48^2 / (48 - 21))
})
