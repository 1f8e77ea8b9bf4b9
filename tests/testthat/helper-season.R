# The model of a season in plain R, with a full correlation matrix.

crab <- saiho_data("blue-crab")

# The stock at the middle and at the end of each of days 1, 2, and so on.
oracle_stock <- function(N, mortality, catch, recruits = 0 * catch) {
  middle <- end <- catch
  for (day in seq_along(catch)) {
    N <- N + recruits[day]
    middle[day] <- N * exp(-mortality / 2) - catch[day] / 2
    N <- end[day] <- N * exp(-mortality) - catch[day] * exp(-mortality / 2)
  }
  list(middle = middle, end = end)
}

# On the days fished of a `season` that has a row for every day.
oracle_errors <- function(season, N, q, mortality = 0, recruits = 0) {
  stock <- oracle_stock(
    N, mortality, season$catch, rep_len(recruits, nrow(season))
  )
  fished <- season$effort > 0
  log(season$catch / season$effort / q / pmax(1e-9, stock$middle))[fished]
}

oracle_correlations <- function(season, correlation) {
  correlation^as.matrix(stats::dist(season$time[season$effort > 0]))
}

oracle_squares <- function(errors, correlations) {
  sum(errors * solve(correlations, errors))
}

least_of <- function(f, start) {
  control <- list(rel.tol = 1e-13, eval.max = 2000, iter.max = 1000)
  stats::nlminb(start, f, control = control)
}

# Thirty days with closures, deaths, and recruits on day 12.
busy_season <- function() {
  effort <- round(stats::runif(30, 10, 30))
  effort[c(5, 11:12, 20:23)] <- 0
  bench$simulate_season(5e4, 0.004, effort, 0.01, 0.01, 0.5, 2e4 * (1:30 == 12))
}

fit_days <- function(season, ...) {
  quietly(fit_depletion_season("catch", "effort", "time", season, ...))
}
