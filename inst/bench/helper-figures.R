# The measured figures, which the benchmarks write and the README and the
# validation vignette read. figures.csv has a line for each cell of each table.

# Prints a matrix with named rows and columns. If tools/bench.R has named a
# file, it also replaces the table of that `name` there.
save_figures <- function(name, table) {
  table <- as.matrix(table)
  cat("\n", name, "\n", sep = "")
  print(signif(table, 4), width = 120)
  file <- Sys.getenv("SAIHO_FIGURES")
  if (nzchar(file)) {
    all <- if (file.exists(file)) utils::read.csv(file)
    all <- rbind(all[all$table != name, ], data.frame(
      table = name, row = rownames(table)[row(table)],
      column = colnames(table)[col(table)], value = signif(c(table), 5)
    ))
    all <- all[order(all$table, method = "radix"), ]
    utils::write.csv(all, file, row.names = FALSE)
  }
}

cells_of <- function(pattern) {
  all <- utils::read.csv(system.file("bench", "figures.csv", package = "saiho"))
  cells <- all[grepl(sprintf("^(%s)$", pattern), all$table), ]
  if (nrow(cells) == 0) stop("figures.csv has no table ", pattern)
  cells
}

versions <- function() {
  unique(cells_of("versions .*")$row)
}

# The rows of every table whose name matches, as one matrix.
figures <- function(pattern) {
  all <- cells_of(pattern)
  in_order <- function(x) factor(x, unique(x))
  tapply(all$value, lapply(all[c("row", "column")], in_order), identity)
}

# As text, for a page ----------------------------------------------------------

percent <- function(x, digits = 1) {
  sprintf("%.*f", digits, 100 * x)
}

signed_percent <- function(x) {
  text <- sprintf("%+.0f%%", 100 * x)
  sub("^[+-]0%", "0%", sub("^-(?!0%)", "\u2212", text, perl = TRUE))
}

rounded <- function(x, digits = 2) {
  whole <- format(signif(x, digits), big.mark = ",", scientific = FALSE)
  trimws(if (length(x) > 1) vapply(x, rounded, "", digits) else whole)
}

span <- function(x, as_text = percent, ..., between = "\u2013") {
  paste(as_text(range(x), ...), collapse = between)
}

duration <- function(milliseconds) {
  ifelse(
    milliseconds < 1000, paste(rounded(milliseconds), "ms"),
    paste(rounded(milliseconds / 1000), "s")
  )
}
