# The coverage and bias of every reported quantity, on surveys of random design.
#
#   Rscript calibration.R [file] [families] [replicates]
#
# It replaces the rows of those families in the CSV `file`, which the validation
# vignette reads. There is a row for each quantity over all surveys, and for
# each value of each feature of the design. Every survey counts equally, however
# many sites it has. `unwarned` is the coverage where the fit gave no warning. A
# row is a `fault` if that is under 92% by more than two standard errors.

library(saiho)
source(system.file("bench", "helper-surveys.R", package = "saiho"))
source(system.file("bench", "helper-designs.R", package = "saiho"))
source(system.file("bench", "helper-runs.R", package = "saiho"))

arguments <- run_arguments(replicates = 1000)

# A row for each quantity of one survey.
score_survey <- function(rows) {
  # A limit on a boundary can equal the truth, but for rounding.
  slack <- 1e-9 * abs(rows$truth)
  covered <- rows$low <= rows$truth + slack & rows$truth - slack <= rows$high
  covered <- covered %in% TRUE
  by_quantity <- function(x, f) {
    as.vector(tapply(x, rows$quantity, f, na.rm = TRUE))
  }
  data.frame(
    quantity = sort(unique(rows$quantity)),
    coverage = by_quantity(covered, mean),
    unwarned = by_quantity(replace(covered, rows$warned, NA), mean),
    bias = by_quantity(rows$estimate / rows$truth - 1, stats::median)
  )
}

summarise <- function(scores, feature, value) {
  do.call(rbind, lapply(split(scores, scores$quantity), function(own) {
    quiet <- own$unwarned[!is.na(own$unwarned)]
    error <- stats::sd(quiet) / sqrt(length(quiet))
    data.frame(
      quantity = own$quantity[1], feature, value, surveys = nrow(own),
      coverage = mean(own$coverage), unwarned = mean(quiet),
      bias = stats::median(own$bias, na.rm = TRUE),
      fault = isTRUE(mean(quiet) + 2 * error < 0.92)
    )
  }))
}

calibrate <- function(family) {
  surveys <- replicates_for(family, arguments$replicates)
  scores <- rows_in_parallel(surveys, function(i) {
    set.seed(1e5 * match(family, names(designs)) + i)
    survey <- designs[[family]]()
    data.frame(survey$features, score_survey(survey$rows))
  })
  features <- names(scores)[seq_len(match("quantity", names(scores)) - 1)]
  parts <- lapply(features, function(feature) {
    sets <- split(scores, scores[[feature]])
    do.call(rbind, Map(summarise, sets, feature, names(sets)))
  })
  cbind(family, do.call(rbind, c(list(summarise(scores, "all", "all")), parts)))
}

for (family in grep(arguments$families, names(designs), value = TRUE)) {
  found <- calibrate(family)
  found[6:8] <- round(found[6:8], 3)
  print(found[found$feature == "all" | found$fault, ], row.names = FALSE)
  replace_family(arguments$file, found, names(designs))
}
