# Times marking in a closed population beside its peer, in one run on one core.

library(saiho)
source(system.file("bench", "helper-surveys.R", package = "saiho"))
source(system.file("bench", "helper-peers.R", package = "saiho"))
source(system.file("bench", "helper-timing.R", package = "saiho"))

# Samples of 100 from ponds of 1,000 fish.
ponds <- function(count, samples) simulate_marking(count, 1000, 100, samples)

petersen <- function(count) {
  found <- ponds(count, 2)[, 2]
  function() tidy(suppressWarnings(fit_petersen(100, 100, found)))
}

schnabel <- function(count) {
  found <- ponds(count, 5)
  long <- data.frame(pond = c(row(found)), caught = 100, marked = c(found))
  function() {
    tidy(suppressWarnings(
      fit_schnabel("caught", "marked", data = long, by = "pond")
    ))
  }
}

each_pond <- function(found, estimate) {
  function() suppressWarnings(apply(found, 1, estimate, 100))
}

set.seed(1)
save_versions("closed", "FSA", "Rcapture")
save_figures("scaling closed", rbind(
  scaling("Petersen at 1,000 ponds", petersen, 1e3),
  scaling("Schnabel at 1,000 ponds", schnabel, 1e3)
))
save_figures("speed closed", rbind(
  race(
    "Petersen at 1,000 ponds / `FSA::mrClosed()`", petersen(1e3),
    each_pond(ponds(100, 2), fsa_petersen), share = 0.1
  ),
  race(
    "Schnabel at 1,000 ponds / `FSA::mrClosed()`", schnabel(1e3),
    each_pond(ponds(100, 5), fsa_schnabel), share = 0.1
  )
))

# Made-up fish that differ, about as many as the Edinburgh taxis.
chance <- stats::plogis(stats::rnorm(420, -2, 0.5))
seen <- matrix(stats::rbinom(4200, 1, chance), 420)
seen <- seen[rowSums(seen) > 0, ]
save_figures("speed closed logit-normal", race(
  "`fit_closed()` on 10 occasions / `Rcapture::closedpCI.t()`",
  function() suppressWarnings(fit_closed(recaptures_from_histories(seen))),
  function() Rcapture::closedpCI.t(seen, m = "Mth", h = "Normal"), 20
))
