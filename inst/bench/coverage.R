# Measures every family's default interval, beside the peer's on the same data.
#
#   Rscript coverage.R [file] [families] [replicates]
#
# It replaces the rows of those families in the CSV `file`, which the validation
# vignette reads. Each cell has a seed of its own. No replicate is discarded: an
# interval that is missing does not cover, and is infinitely wide.

library(saiho)
source(system.file("bench", "helper-surveys.R", package = "saiho"))
source(system.file("bench", "helper-peers.R", package = "saiho"))
source(system.file("bench", "helper-runs.R", package = "saiho"))

arguments <- run_arguments(replicates = 2000)
replicates <- arguments$replicates

# `rows` has an estimate and its two limits in each.
judge <- function(method, term, rows, truth) {
  rows <- as.matrix(rows)
  missing <- is.na(rows[, 2] + rows[, 3])
  width <- replace((rows[, 3] - rows[, 2]) / truth, missing, Inf)
  data.frame(
    method, term,
    intervals = nrow(rows),
    coverage = mean(!missing & rows[, 2] <= truth & truth <= rows[, 3]),
    bias = stats::median(rows[, 1] / truth - 1, na.rm = TRUE),
    width = stats::median(width),
    unbounded = mean(!missing & is.infinite(width)), missing = mean(missing)
  )
}

limits_of <- function(fit, term, occasion = NULL, ...) {
  rows <- tidy(fit, ...)
  kept <- rows$term == term
  if (!is.null(occasion)) {
    kept <- kept & rows$occasion %in% occasion
  }
  rows[kept, c("estimate", "conf.low", "conf.high")]
}

judge_terms <- function(fit, truths) {
  do.call(rbind, Map(function(term, truth) {
    judge("default", term, limits_of(fit, term), truth)
  }, names(truths), truths))
}

# A matrix with a row for each replicate, as long data.
as_long <- function(counts) {
  data.frame(id = c(row(counts)), step = c(col(counts)), n = c(counts))
}

depletion <- function(N, p, passes) {
  catches <- simulate_removals(replicates, N, p, passes)
  fit <- fit_depletion(catches)
  rbind(
    judge("default", "N", limits_of(fit, "N"), N),
    judge("ml", "N", limits_of(fit_depletion(catches, method = "ml"), "N"), N),
    judge("calibrated", "N", limits_of(fit, "N", type = "calibrated"), N),
    judge("FSA", "N", each_row(catches, fsa_removal), N)
  )
}

extraction <- function(N, p) {
  judge_terms(fit_extraction(stats::rbinom(replicates, N, p), p), c(N = N))
}

petersen <- function(N, recaptures) {
  size <- round(sqrt(recaptures * N))
  found <- simulate_marking(replicates, N, size, 2)
  rbind(
    judge_terms(fit_petersen(size, size, found[, 2]), c(N = N)),
    judge("FSA", "N", each_row(found, fsa_petersen, size), N)
  )
}

schnabel <- function(N, recaptures) {
  size <- round(sqrt(recaptures * N / 10))
  found <- simulate_marking(replicates, N, size, 5)
  long <- cbind(as_long(found), size)
  rbind(
    judge_terms(fit_schnabel("size", "n", data = long, by = "id"), c(N = N)),
    judge("FSA", "N", each_row(found, fsa_schnabel, size), N)
  )
}

# Seven occasions, judged at the fourth, with a survival of 0.8.
each_study <- function(studies, estimate, count = replicates) {
  each_row(cbind(seq_len(count)), function(i) {
    estimate(studies$caught[i, ], studies$recaptured[i, , ])
  })
}

as_study <- function(caught, recaptured) {
  recaptures_from_table(
    caught, caught, replace(recaptured, !lower.tri(recaptured), NA)
  )
}

jolly_seber <- function(N, p) {
  studies <- simulate_tagging(replicates, N, p, 0.8, 7)
  ours <- each_study(studies, function(...) {
    fit <- fit_jolly_seber(as_study(...))
    unlist(c(limits_of(fit, "N", 4), limits_of(fit, "phi", 4)))
  })
  theirs <- each_study(studies, fsa_jolly_seber)
  rbind(
    judge("default", "N", ours[, 1:3], studies$alive[, 4]),
    judge("default", "phi", ours[, 4:6], 0.8),
    judge("FSA", "N", theirs[, 1:3], studies$alive[, 4]),
    judge("FSA", "phi", theirs[, 4:6], 0.8)
  )
}

# marked takes a hundred times as long, so it gets the first twentieth.
cjs <- function(N, p) {
  studies <- simulate_tagging(replicates, N, p, 0.8, 7)
  ours <- each_study(studies, function(...) {
    unlist(limits_of(fit_cjs(as_study(...)), "phi", 4))
  })
  theirs <- each_study(studies, marked_survival, ceiling(replicates / 20))
  rbind(judge("default", "phi", ours, 0.8), judge("marked", "phi", theirs, 0.8))
}

mortality <- function(released, fishing, natural) {
  counts <- simulate_recoveries(replicates, released, fishing, natural, 10)
  fit <- fit_mortality(
    "n", released = released, data = as_long(counts), by = "id"
  )
  loss <- fishing + natural
  rbind(
    judge_terms(fit, c(Z = loss, F = fishing, M = natural)),
    judge("FSA", "Z", each_row(counts, fsa_catch_curve), loss)
  )
}

# Over 30 days, with M = 0.03 and a coverage of 0.5.
sightings <- function(released, surveys, dispersion) {
  day <- seq(1, 30, length.out = surveys)
  long <- as_long(
    simulate_sightings(replicates, released, 0.5 * exp(-0.03 * day), dispersion)
  )
  fit <- fit_sightings("n", day[long$step], released, long, "id")
  judge_terms(fit, c(M = 0.03, alpha = 0.5))
}

# Every brood of each river.
returns <- function(history, ages, years) {
  shares <- get(ages)
  rivers <- replicates_for("returns", replicates)
  rows <- do.call(rbind, replicate(rivers, simplify = FALSE, {
    river <- simulate_river(histories[[history]], shares, 20, years)
    found <- tidy(fit_returns(river$returns[1:years], 1:years, shares))
    cbind(found, truth = river$truth[match(found$brood, river$brood)])
  }))
  judge(
    "default", "returned", rows[c("estimate", "conf.low", "conf.high")],
    rows$truth
  )
}

cross <- function(...) expand.grid(..., stringsAsFactors = FALSE)
tagging <- cross(N = c(100, 500, 5000), p = c(0.15, 0.4))
grids <- list(
  depletion = cross(
    N = c(20, 50, 200, 2000), p = c(0.2, 0.4, 0.6), passes = c(3, 6)
  ),
  extraction = cross(N = c(20, 200, 2000), p = c(0.1, 0.3, 0.6)),
  petersen = cross(N = c(200, 2000, 20000), recaptures = c(3, 10, 50)),
  schnabel = cross(N = c(200, 2000, 20000), recaptures = c(3, 10, 50)),
  jolly_seber = tagging, cjs = tagging,
  mortality = cross(
    released = c(50, 500, 5000), fishing = c(0.02, 0.1), natural = c(0.1, 0.3)
  ),
  sightings = cross(
    released = c(50, 1000), surveys = c(4, 10, 30), dispersion = c(1, 3)
  ),
  returns = data.frame(
    history = c("steady", "erratic", "trend", "bumper"),
    ages = c("chum", "chum", "sockeye", "sockeye"), years = c(10, 25, 15, 10)
  )
)

measure <- function(family) {
  grid <- grids[[family]]
  rows_in_parallel(nrow(grid), function(i) {
    set.seed(100 * match(family, names(grids)) + i)
    cell <- paste(names(grid), grid[i, ], sep = " = ", collapse = ", ")
    found <- suppressMessages(suppressWarnings(do.call(family, grid[i, ])))
    surveys <- replicates_for(family, replicates)
    cbind(family, cell, replicates = surveys, found)
  }, mc.preschedule = FALSE)
}

for (family in grep(arguments$families, names(grids), value = TRUE)) {
  found <- measure(family)
  found[7:11] <- round(found[7:11], 4)
  print(found[-c(1, 3)], row.names = FALSE)
  replace_family(arguments$file, found, names(grids))
}
