# Times the mortality family beside its peer, in one run on one core.

library(saiho)
source(system.file("bench", "helper-timing.R", package = "saiho"))

tanaka_cohorts <- function() {
  tanaka <- get(
    utils::data("tanaka", package = "fishmethods", envir = environment())
  )
  ours <- function() {
    fit <- fit_mortality_times(
      "tal", released = "N", data = tanaka, by = "relyr"
    )
    tidy(fit)
  }
  theirs <- function() fishmethods::mort.al(tanaka$relyr, tanaka$tal, tanaka$N)
  suppressWarnings(race(
    "Ten cohorts of `tanaka` / `fishmethods::mort.al()`", ours, theirs, 500
  ))
}

many_times <- function(fish) {
  time <- stats::rexp(fish, 0.05)
  function() suppressWarnings(fit_mortality_times(time, released = 5 * fish))
}

many_groups <- function(groups) {
  table <- expand.grid(week = 1:6, release = seq_len(groups))
  table$count <- stats::rpois(nrow(table), 80 * 0.7^table$week)
  function() {
    suppressWarnings(
      fit_mortality("count", released = 2000, data = table, by = "release")
    )
  }
}

many_sightings <- function(groups) {
  table <- expand.grid(day = 1:6, release = seq_len(groups))
  table$count <- stats::rbinom(nrow(table), 300, 0.5 * 0.8^table$day)
  function() {
    suppressWarnings(fit_sightings("count", "day", 300, table, "release"))
  }
}

set.seed(1)
save_versions("mortality", "fishmethods")
save_figures("scaling mortality", rbind(
  scaling("100,000 recovery times", many_times, 1e5),
  scaling("Recoveries of 1,000 releases", many_groups, 1e3),
  scaling("Sightings of 1,000 releases", many_sightings, 1e3)
))
save_figures("speed mortality", tanaka_cohorts())
