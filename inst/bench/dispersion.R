# What each rule for the dispersion does to a depletion interval, where catches
# are binomial and where fish are caught in schools.

library(saiho)
source(system.file("bench", "helper-figures.R", package = "saiho"))
source(system.file("bench", "helper-surveys.R", package = "saiho"))

judge_rules <- function(N, p, passes, dispersion) {
  catches <- simulate_removals(2000, N, p, passes, dispersion)
  rules <- list(binomial = 1, auto = "auto", estimate = "estimate")
  do.call(rbind, lapply(names(rules), function(rule) {
    fit <- suppressWarnings(fit_depletion(catches, dispersion = rules[[rule]]))
    rows <- tidy(fit)[tidy(fit)$term == "N", ]
    data.frame(
      dispersion, passes, rule, failed = glance(fit)$p.value < 0.025,
      covers = rows$conf.low <= N & N <= rows$conf.high,
      bounded = is.finite(rows$conf.high)
    )
  }))
}

set.seed(1)
grid <- expand.grid(
  N = c(200, 2000), p = c(0.4, 0.6), passes = c(3, 6), dispersion = c(1, 4)
)
surveys <- do.call(rbind, do.call(Map, c(judge_rules, grid)))
shares <- function(rows) {
  cell <- paste(rows$dispersion, rows$passes, rows$rule)
  sapply(rows[c("failed", "covers", "bounded")], tapply, cell, mean)
}
save_figures("dispersion", shares(surveys))
save_figures("dispersion, where it failed", shares(surveys[surveys$failed, ]))
