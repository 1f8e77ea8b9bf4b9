# Times fit_depletion_sites() beside unmarked, in one run on one core.

library(saiho)
source(system.file("bench", "helper-timing.R", package = "saiho"))

simulate_survey <- function(sites) {
  data <- data.frame(site = factor(seq_len(sites)), x = stats::rnorm(sites))
  left <- stats::rpois(sites, 20)
  p <- stats::plogis(0.5 * data$x + stats::rnorm(sites, 0, 0.4))
  for (pass in c("a", "b", "c")) {
    data[[pass]] <- stats::rbinom(sites, left, p)
    left <- left - data[[pass]]
  }
  data
}

ours <- function(data, p_ratio = NULL) {
  function() {
    tidy(suppressWarnings(fit_depletion_sites(
      c("a", "b", "c"), data = data, by = "site", capture = ~x,
      p_ratio = p_ratio
    )))
  }
}

theirs <- function(data) {
  frame <- unmarked::unmarkedFrameMPois(
    as.matrix(data[c("a", "b", "c")]), data[c("site", "x")], type = "removal"
  )
  function() {
    fit <- unmarked::multinomPois(~ x + (1 | site) ~ 1, frame)
    unmarked::confint(unmarked::ranef(fit, K = 150))
  }
}

set.seed(1)
save_figures("scaling sites", rbind(
  scaling("1,000 series, shared", function(n) ours(simulate_survey(n)), 1000)
))
survey <- simulate_survey(1000)
save_versions("sites", "unmarked")
save_figures("speed sites", race(
  "1,000 series with shared catchability / `unmarked::multinomPois()`",
  ours(survey), theirs(survey), 50
))
