# Holds the README's headline figures equal to those of the validation vignette,
# and of the CSV files that it reads. Run it from the root of the repository.

readme <- readLines("README.md", encoding = "UTF-8")
validation <- readLines("vignettes/validation.Rmd", encoding = "UTF-8")
coverage <- utils::read.csv("inst/bench/coverage.csv")
random <- utils::read.csv("inst/bench/calibration.csv")

# The cells of the first row that starts so.
cells_of <- function(start, lines) {
  row <- lines[startsWith(lines, paste("|", start))][1]
  trimws(strsplit(row, "|", fixed = TRUE)[[1]][-1])
}

# The groups of `pattern`, where it first matches the vignette.
stated <- function(pattern) {
  text <- paste(validation, collapse = " ")
  regmatches(text, regexec(pattern, text))[[1]][-1]
}

percent_range <- function(percent) {
  paste0(paste(round(range(as.double(percent))), collapse = "–"), "%")
}

simulated <- function(families, method = "default") {
  rows <- coverage$family %in% families & coverage$method == method
  if (any(rows)) percent_range(100 * coverage$coverage[rows]) else ""
}

with_peer <- function(families) {
  c(simulated(families), simulated(families, "FSA"))
}

west_brook <- function(method) {
  paste(cells_of(method, validation)[2], "of", stated("Brook's (\\d+) two"))
}

# Of the taxis and the tees.
known_sizes <- function(method) {
  truth <- as.double(stated("Taxis: (\\d+) \\| Tees: (\\d+)"))
  limits <- sub(".*\\((.*)\\)", "\\1", cells_of(method, validation)[2:3])
  limits <- vapply(strsplit(limits, "–"), as.double, numeric(2))
  paste(sum(limits[1, ] <= truth & truth <= limits[2, ]), "of 2")
}

# Those cells of every row that matches.
column_of <- function(pattern, columns) {
  rows <- strsplit(grep(pattern, validation, value = TRUE), " *\\| *")
  unlist(lapply(rows, `[`, columns + 1))
}

falls <- column_of("^\\| (Fish differ|Falls|Constant \\|)", 2)
worst_fall <- min(as.double(sub(".*\\((.*)\\)", "\\1", falls)))
shared <- random[random$family == "sites", ]
shared <- 100 * shared$unwarned[shared$quantity %in% c("N", "total N")]
yearly <- stated(paste(
  "`S` cover ([0-9.]+)–([0-9.]+)%.*?([0-9.]+)–([0-9.]+)%",
  "and `F` ([0-9.]+)–([0-9.]+)%, and those of `M` ([0-9.]+)–([0-9.]+)%"
))
marked <- stated("on the (\\d+) after them. It holds (\\d+)")

expected <- list(
  "Depletion, `method" =
    c(west_brook("`\"declining\"`"), "", sprintf("%.0f%%", worst_fall), ""),
  "Depletion, shared" =
    c(paste(marked[2], "of", marked[1]), "", percent_range(shared), ""),
  "Depletion, by default" = c(
    west_brook("The default"), west_brook("`FSA::removal()`"),
    with_peer("depletion")
  ),
  "Closed marking" = c(known_sizes("`fit_closed()`"), "", "", ""),
  "Petersen and Schnabel" = c(
    known_sizes("`fit_schnabel()`"), known_sizes("`FSA::mrClosed()`"),
    with_peer(c("petersen", "schnabel"))
  ),
  "Jolly–Seber" = c("", "", with_peer("jolly_seber")),
  "Tag recoveries" = c("", "", with_peer("mortality")),
  "Yearly tag returns" = c("", "", percent_range(yearly), ""),
  "Sightings" = c("", "", with_peer("sightings")),
  "Salmon broods" =
    c(stated("held (\\d+ of \\d+) b"), "", with_peer("returns"))
)
in_table <- vapply(names(expected), function(row) {
  identical(sub("% .*", "%", cells_of(row, readme)[2:5]), expected[[row]])
}, TRUE)

in_speeds <- vapply(c("10,000 three-pass", "CJS by time"), function(row) {
  cells <- cells_of(row, validation)
  pattern <- sprintf(" %s[^.]*, %s times faster", cells[2], cells[4])
  grepl(pattern, paste(readme, collapse = " "))
}, TRUE)

wrong <- names(which(!c(in_table, in_speeds)))
if (length(wrong) > 0) {
  stop("The README and the evidence differ on: ", toString(wrong))
}
