# Holds the README's headline figures equal to those of the validation vignette.
# Run it from the root of the repository.

readme <- readLines("README.md", encoding = "UTF-8")
validation <- readLines("vignettes/validation.Rmd", encoding = "UTF-8")
coverage <- utils::read.csv("inst/bench/coverage.csv")

cells_of <- function(start, lines) {
  row <- lines[startsWith(lines, paste("|", start))][1]
  trimws(strsplit(row, "|", fixed = TRUE)[[1]][-1])
}

simulated <- list(
  "Depletion, by default" = "depletion",
  "Petersen and Schnabel" = c("petersen", "schnabel"),
  "Jolly–Seber" = "jolly_seber", "Tag recoveries" = "mortality",
  "Sightings" = "sightings", "Salmon broods" = "returns"
)
ranges <- vapply(names(simulated), function(row) {
  own <- coverage$family %in% simulated[[row]] & coverage$method == "default"
  ends <- round(100 * range(coverage$coverage[own]))
  identical(cells_of(row, readme)[4], paste0(ends[1], "–", ends[2], "%"))
}, TRUE)

# Each of these, as the README words it and as the vignette does.
stated <- c(
  "63 of 66" = "| `\"declining\"` | 63 |", "14 of 66" = "| The default | 14 |",
  "3 of 66" = "| `FSA::removal()` | 3 |", "51 of 56" = "It holds 51,",
  "96 of 100" = "held 96 of 100", "about 40 ms" = "as a matrix | 40 ms |"
)
is_in <- function(text, lines) {
  grepl(text, paste(lines, collapse = " "), fixed = TRUE)
}
repeated <- vapply(names(stated), is_in, TRUE, readme) &
  vapply(stated, is_in, TRUE, validation)

wrong <- names(which(!c(ranges, repeated)))
if (length(wrong) > 0) {
  stop("The README and the evidence differ on: ", toString(wrong))
}
