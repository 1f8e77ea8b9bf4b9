# Times a plan beside the same loop in R over FSA, in one run on one core.

library(saiho)
source(system.file("bench", "helper-timing.R", package = "saiho"))

removal_loop <- function(replicates) {
  function() {
    for (i in seq_len(replicates)) {
      catch <- numeric(3)
      for (pass in 1:3) {
        catch[pass] <- stats::rbinom(1, 200 - sum(catch), 0.4)
      }
      confint(FSA::removal(catch))
    }
  }
}

# Jolly's study had 13 occasions, about 500 bugs and a survival near 0.8.
tagging_loop <- function(replicates) {
  function() {
    for (i in seq_len(replicates)) {
      arrival <- rep(1:13, c(500, stats::rpois(12, 100)))
      last <- arrival + stats::rgeom(length(arrival), 0.2)
      alive <- outer(arrival, 1:13, "<=") & outer(last, 1:13, ">=")
      seen <- alive * (stats::runif(length(alive)) < 0.3)
      histories <- as.data.frame(seen[rowSums(seen) > 0, ])
      suppressWarnings(FSA::mrOpen(FSA::capHistSum(histories)))
    }
  }
}

removals <- function(replicates) {
  function() plan_depletion(200, 0.4, replicates = replicates)
}

taggings <- function(replicates) {
  function() {
    plan_jolly_seber(500, 0.8, 0.3, occasions = 13, replicates = replicates)
  }
}

set.seed(1)
save_versions("planning", "FSA")
save_figures("scaling planning", rbind(
  scaling("Plan 10,000 removal surveys", removals, 1e4),
  scaling("Plan 1,000 Jolly-Seber studies", taggings, 1e3)
))
save_figures("speed planning", rbind(
  race(
    "Plan 10,000 removal surveys / `FSA::removal()`", removals(1e4),
    removal_loop(1e4), 50
  ),
  race(
    "Plan 1,000 Jolly-Seber studies / `FSA::mrOpen()`", taggings(1e3),
    tagging_loop(100), 50, share = 0.1
  )
))
