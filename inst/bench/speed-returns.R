# Times the hierarchical model of returns, which has no peer.

library(saiho)
source(system.file("bench", "helper-surveys.R", package = "saiho"))
source(system.file("bench", "helper-timing.R", package = "saiho"))

river <- function(years) {
  returns <- simulate_river(steady, chum, 20, years)$returns[seq_len(years)]
  function() suppressWarnings(fit_returns(returns, seq_len(years), chum))
}

set.seed(1)
save_figures(
  "scaling returns", scaling("A salmon river of 25 years", river, 25)
)
