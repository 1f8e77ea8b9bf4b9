# Times the way from a long log on disk to a tally, at two sizes.

library(saiho)
source(system.file("bench", "helper-timing.R", package = "saiho"))

saved_log <- function(rows, quote = TRUE) {
  path <- tempfile(fileext = ".csv")
  utils::write.csv(row.names = FALSE, file = path, quote = quote, data.frame(
    tag = sprintf("%07d", sample(rows / 2, rows, replace = TRUE)),
    date = as.Date("2020-04-01") + 7 * sample(20, rows, replace = TRUE),
    site = sprintf("S%04d", sample(rows / 1000, rows, replace = TRUE)),
    pass = sample(3, rows, replace = TRUE),
    length = round(stats::rnorm(rows, 120, 20), 1)
  ))
  path
}

reading <- function(rows) {
  path <- saved_log(rows)
  function() read_survey(path)
}

tallying <- function(rows) {
  log <- read_survey(saved_log(rows))
  function() tally_catches("pass", data = log, by = "site")
}

against_read_csv <- function(task, path) {
  force(path)
  race(
    paste(task, "/ `read.csv()`"), function() read_survey(path),
    function() utils::read.csv(path)
  )
}

refusing <- function() {
  path <- tempfile(fileext = ".csv")
  writeLines(rep(paste(rep(1, 60), collapse = ","), 1e6), path)
  function() tryCatch(read_survey(path), saiho_error_limit = identity)
}

set.seed(1)
save_versions("reading", "data.table", "stringi")
save_figures("speed reading", rbind(
  against_read_csv("Read a million rows of 5 columns", saved_log(1e6)),
  against_read_csv("The same without quotes", saved_log(1e6, FALSE))
))
save_figures("scaling reading", rbind(
  scaling("Read 100,000 rows of 5 columns", reading, 1e5),
  scaling("Tally them into passes", tallying, 1e5)
))
cat("Seconds to refuse 60 million cells:", seconds(refusing()), "\n")
