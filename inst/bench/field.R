# Scores each method on real surveys of known size. The argument is the folder
# that holds them, which is not part of the package; see vignette("validation").

library(saiho)
source(system.file("bench", "helper-figures.R", package = "saiho"))
folder <- commandArgs(trailingOnly = TRUE)[1]
read <- function(name, ...) utils::read.csv(file.path(folder, name), ...)

abundance <- function(fit, ...) {
  rows <- tidy(suppressWarnings(fit), ...)
  as.matrix(rows[rows$term == "N", c("estimate", "conf.low", "conf.high")])
}

by_fsa <- function(catch) {
  t(apply(catch, 1, function(x) {
    fit <- suppressWarnings(FSA::removal(x))
    c(stats::coef(fit, parm = "No"), stats::confint(fit, parm = "No"))
  }))
}

removal_results <- function(catch) {
  methods <- c("chisq", "ml", "zippin", "carle_strub", "declining")
  results <- lapply(stats::setNames(nm = methods), function(method) {
    abundance(fit_depletion(catch, method = method))
  })
  calibrated <- abundance(fit_depletion(catch), type = "calibrated")
  c(results, list(calibrated = calibrated, FSA = by_fsa(catch)))
}

score <- function(results, truth) {
  t(vapply(results, function(x) {
    c(
      held = sum(x[, 2] <= truth & truth <= x[, 3], na.rm = TRUE),
      of = length(truth), bias = stats::median(x[, 1] / truth - 1),
      factor = stats::median(x[, 3] / pmax(0, x[, 2]))
    )
  }, numeric(4)))
}

stacked <- function(results) {
  `rownames<-`(do.call(rbind, results), names(results))
}

brook <- read("westbrook.csv")
brook <- brook[brook$rule == "inside" & brook$truth >= 20, ]
passes <- unname(as.matrix(brook[c("pass1", "pass2")]))
save_figures("West Brook", score(removal_results(passes), brook$truth))

# The early years' known fish stand for marks, and the later years are judged.
early <- brook$year <= 1999
shared <- function(...) abundance(fit_depletion_sites(passes, ...))[!early, ]
save_figures("West Brook, later", score(truth = brook$truth[!early], list(
  shared = shared(),
  marked = shared(
    marked = ifelse(early, brook$truth, NA), recaptured = passes * early
  )
)))

neon <- read("neon.csv")
time <- system.time(suppressWarnings(fit_depletion_sites(
  "catch", data = neon, by = c("reach", "date", "species"), pass = "pass",
  capture = ~ (1 | species) + (1 | reach)
)))
cat("\nSeconds for all of NEON:", time[["elapsed"]], "\n")

# NEON has no truth, so each stream is checked for a total of a sensible size.
streams <- t(vapply(split(neon, neon$stream), function(rows) {
  fit <- suppressWarnings(fit_depletion_sites(
    "catch", data = rows, by = c("reach", "date", "species"), pass = "pass"
  ))
  total <- unlist(total_abundance(fit)[c(2, 4, 5)])
  members <- sum(stats::confint(fit, "N")[, 2])
  settled <- !"not_converged" %in% glance(fit)$status
  c(c(total, members = members) / sum(rows$catch), settled = settled)
}, numeric(5)))
save_figures("NEON", rbind(
  least = apply(streams, 2, min), most = apply(streams, 2, max),
  streams = nrow(streams)
))

# There were at least 142 trout, and 1,151 darters.
trout <- read("bohlin.csv")$catch
for (n in c(2, 3, 4, 20)) {
  cat("\nBohlin and Sundstrom's trout,", n, "passes\n")
  print(stacked(removal_results(t(trout[seq_len(n)]))))
}
cat("\nDarters\n")
print(stacked(removal_results(t(saiho_data("darter")$catch))))

histories <- read("histories.csv", colClasses = c(history = "character"))
for (series in split(histories, histories$series)) {
  study <- recaptures_from_histories(series$history)
  models <- c("heterogeneous", "penalised", "chao", "time", "behaviour")
  results <- lapply(stats::setNames(nm = models), function(model) {
    abundance(fit_closed(study, model))
  })
  seen <- do.call(rbind, lapply(strsplit(series$history, ""), as.integer))
  fsa <- FSA::mrClosed(FSA::capHistSum(data.frame(seen)), method = "Schnabel")
  results$schnabel <- abundance(fit_schnabel(study))
  results$FSA <- c(summary(fsa), stats::confint(fsa))
  truth <- series$truth[1]
  save_figures(series$series[1], cbind(stacked(results), truth))
}

frogs <- read("frogs.csv", colClasses = c(history = "character"))
visits <- split(frogs, paste(frogs$lake, frogs$visit))
truth <- vapply(visits, function(visit) sum(visit$count), 0)
models <- stats::setNames(nm = c("heterogeneous", "penalised", "chao"))
results <- lapply(models, function(model) {
  do.call(rbind, lapply(visits, function(visit) {
    seen <- visit[grepl("1", visit$history), ]
    study <- suppressMessages(
      recaptures_from_histories(seen$history, seen$count)
    )
    abundance(fit_closed(study, model))
  }))
})
unbounded <- vapply(results, function(x) sum(is.infinite(x[, 3])), 0)
save_figures("Frogs", cbind(score(results, truth), unbounded))
