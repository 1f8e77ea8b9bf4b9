# The small changes that tools/mutate.R can make, and the tests that are related
# to each file.

# R files that compute. The rest read files, check input, print or draw.
numerical_r <- paste0(
  "^R/(closed|closed-predict|decay|decay-predict|depletion-(fit|passes|",
  "predict|runs|total)|season-(fit|input|predict)|",
  "design|design-mixed|dispersion|draws|extraction|fit|",
  "fit-(compare|extract|measures|simulate)|jolly-seber|",
  "mortality-(early|times)|",
  "open-(blocks|compare|cumulative|fit|likelihood|predict|rates|run|traits)|",
  "otis|otis-response|petersen|plan|recaptures-tests|returns-(fit|sensitivity|",
  "tables)|schnabel|sightings|sites-(effects|estimates|fit|model|predict)|",
  "stratified-(checks|estimates|fit|model|pooled|strata|timing)|tally-trap|",
  "tag-returns|tag-returns-fit|total|total-density|total-separate)[.]R$"
)

numerical_files <- function() {
  files <- list.files(c("R", "src"), recursive = TRUE, full.names = TRUE)
  in_c <- grepl("^src/.+/.+[.]c$", files) & !startsWith(files, "src/glue/")
  files[in_c | grepl(numerical_r, files)]
}

# Patterns for the source files, each with one for its test files. The first
# that matches is used.
test_topics <- c(
  "stratified|latent_series|tally-trap" = "stratified|tally-trap",
  "season|autoregression" = "season",
  "^(src|R)/returns" = "returns|stored",
  "sites|draws|mixed|hamiltonian" = "sites|draws|design|stored",
  "declin|uncaught" = "depletion-(declining|assumptions)|invariants|stored",
  "depletion|profile_2d|region|contour|kronecker" =
    "depletion|contour|decay|dispersion|total|plan|invariants|fit-[^p]|stored",
  "closed|extraction|petersen|schnabel|otis" =
    "closed|extraction|petersen|schnabel|otis|total|invariants",
  "mortality|decay|sightings|tag-returns|two_parameter" =
    "mortality|decay|sightings|tag-returns|dispersion|plan|invariants|stored",
  "tagging|open-|jolly|recaptures|score_interval|contingency|bfgs|design" =
    "open|jolly|cjs|recaptures|design|tag-returns|plan|invariants|stored",
  # Every family uses the rest, so the slowest of their tests are left out.
  "." = "(?!read|tally|awkward|calib|sites|returns-h|.*(plot|declining))"
)

related_tests <- function(file) {
  topic <- test_topics[vapply(names(test_topics), grepl, TRUE, file)][1]
  tests <- list.files("tests/testthat")
  grep(sprintf("^test-(%s)", topic), tests, value = TRUE, perl = TRUE)
}

swaps <- c(
  "+" = "-", "-" = "+", "*" = "/", "/" = "*", "+=" = "-=", "-=" = "+=",
  "*=" = "/=", "/=" = "*=", "<" = ">=", "<=" = ">", ">" = "<=", ">=" = "<",
  "==" = "!=", "!=" = "==", "&&" = "||", "||" = "&&", "&" = "|", "|" = "&",
  fmin = "fmax", fmax = "fmin", pmin = "pmax", pmax = "pmin", min = "max",
  max = "min", sqrt = "", "0" = "1", "1" = "2", "2" = "3", "0.5" = "1.5"
)

# Each of these two gives a row for each token: its `line`, the `column` where
# it starts, and its `text`.
tokens_of_r <- function(file) {
  parsed <- utils::getParseData(parse(file, keep.source = TRUE))
  parsed <- parsed[parsed$terminal, ]
  data.frame(line = parsed$line1, column = parsed$col1, text = parsed$text)
}

# clang-format puts a space on both sides of a binary operator, and of no other.
tokens_of_c <- function(file) {
  text <- paste(readLines(file), collapse = "\n")
  not_code <- "(?s)/\\*.*?\\*/|\"[^\"]*\"|#include[^\n]*"
  prose <- gregexpr(not_code, text, perl = TRUE)
  regmatches(text, prose) <- lapply(
    regmatches(text, prose), gsub, pattern = "[^\n]", replacement = "_"
  )
  lines <- strsplit(text, "\n")[[1]]
  found <- gregexpr("(?<= )[-+*/<>=!&|]+(?= |$)|[\\w.]+", lines, perl = TRUE)
  tokens <- regmatches(lines, found)
  data.frame(
    line = rep(seq_along(lines), lengths(tokens)),
    column = unlist(found[lengths(tokens) > 0]), text = unlist(tokens)
  )
}

possible_mutations <- function(file) {
  tokens <- if (endsWith(file, ".R")) tokens_of_r(file) else tokens_of_c(file)
  tokens <- tokens[tokens$text %in% names(swaps), ]
  data.frame(file = rep(file, nrow(tokens)), tokens)
}

# "file:line" for each line that differs from that commit.
changed_lines <- function(commit) {
  diff <- system2("git", c("diff -U0", shQuote(commit), "R src"), stdout = TRUE)
  heading <- startsWith(diff, "+++ ")
  file <- c(NA, sub("^[+]{3} b/", "", diff[heading]))[cumsum(heading) + 1]
  hunks <- regmatches(diff, regexec("^@@ \\S+ [+](\\d+),?(\\d*)", diff))
  unlist(Map(function(file, hunk) {
    count <- if (hunk[3] == "") 1 else as.integer(hunk[3])
    sprintf("%s:%d", file, as.integer(hunk[2]) + seq_len(count) - 1L)
  }, file[lengths(hunks) > 0], hunks[lengths(hunks) > 0]))
}

mutated_line <- function(lines, mutation) {
  line <- lines[mutation$line]
  paste0(
    substr(line, 1, mutation$column - 1), swaps[[mutation$text]],
    substring(line, mutation$column + nchar(mutation$text))
  )
}
