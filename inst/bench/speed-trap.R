# Times a run past a trap. trap-field.R times its peer.

library(saiho)
source(system.file("bench", "helper-surveys.R", package = "saiho"))
source(system.file("bench", "helper-timing.R", package = "saiho"))

run <- function(strata, delays = 1) {
  size <- stats::dnorm(seq(-3, 3, length.out = strata)) *
    stats::rlnorm(strata, 0, 0.4)
  trap <- simulate_trap(
    round(2e5 * proportions(size)),
    stats::plogis(stats::rnorm(strata, -3, 0.4)),
    rep(200, strata), delays = delays
  )
  function() {
    fit_stratified_petersen("marked", "caught", "recaptured", data = trap)
  }
}

set.seed(1)
save_figures("scaling trap", rbind(
  scaling("A run of 40 strata", run, 40),
  scaling("The same, with four delays", \(n) run(n, c(4, 3, 2, 1) / 10), 40)
))
