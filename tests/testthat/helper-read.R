# A file with these lines, which lasts as long as the test.
saved <- function(lines, encoding = "UTF-8", end = "\n", bom = NULL,
                  name = "survey.csv", env = parent.frame()) {
  path <- file.path(withr::local_tempdir(.local_envir = env), name)
  text <- enc2utf8(paste0(lines, end, collapse = ""))
  writeBin(
    c(as.raw(bom), iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]]),
    native_path(path)
  )
  path
}

read_lines <- function(lines, ..., encoding = "UTF-8") {
  suppressMessages(read_survey(saved(lines, encoding), ...), "saiho_message")
}

# The second column of a file that has only these cells beside a key.
read_cells <- function(cells, ..., name = "x", sep = "\t") {
  lines <- paste(
    c("key", paste0("k", seq_along(cells))), c(name, cells), sep = sep
  )
  read_lines(lines, ...)[[2]]
}

table_of <- function(...) {
  data.frame(..., check.names = FALSE)
}

clean_lines <- c("site,pass,catch", "a,1,90", "a,2,55", "b,1,48", "b,2,21")
clean <- table_of(
  site = rep(c("a", "b"), each = 2), pass = c(1, 2, 1, 2),
  catch = c(90, 55, 48, 21)
)

template <- function(name) {
  system.file("extdata", paste0("template-", name), package = "saiho")
}
