# Times the hierarchical model of returns, which has no peer.

library(saiho)
source(system.file("bench", "helper-surveys.R", package = "saiho"))
source(system.file("bench", "helper-timing.R", package = "saiho"))

river <- function(years) {
  returns <- simulate_river(steady, chum, 20, years)$returns[seq_len(years)]
  function() suppressWarnings(fit_returns(returns, seq_len(years), chum))
}

# Three of the rivers have ages.
region <- function(rivers) {
  data <- simulate_region(rep(0.85, rivers))$years
  data[data$river > 3, -(1:3)] <- NA
  function() {
    fit_returns(
      "returns", "year", ages = data[-(1:3)], data = data, by = "river",
      region = TRUE
    )
  }
}

set.seed(1)
save_figures(
  "scaling returns", scaling("A salmon river of 25 years", river, 25)
)
times <- replicate(9, batch_seconds(region(12), 1))
save_figures("time of a region", figure_row(
  "12 rivers", c(median = stats::median(times), most = max(times))
))
