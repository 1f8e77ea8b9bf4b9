# The worked examples of the mortality family.
unequal_intervals <- data.frame(
  count = c(120, 75, 88, 41, 19), to = c(5, 10, 20, 35, 60)
)
closed_season <- data.frame(
  count = c(210, 131, 0, 58, 35), to = c(30, 60, 120, 150, 180),
  effort = c(1, 1, 0, 1, 1)
)
days_at_large <- c(2, 3, 5, 8, 9, 13, 17, 22, 30, 41)
sightings <- saiho_data("sightings")

# The chance that a fish is caught in each of adjacent intervals from 0 to `to`.
oracle_catch_chances <- function(fishing, natural, to, effort = 1, season = 1) {
  rate <- rep_len(fishing * effort + natural * season, length(to))
  alive <- exp(-cumsum(c(0, rate * diff(c(0, to)))))
  -diff(alive) * fishing * effort / rate
}

# NA counts were not observed.
oracle_recovery_log_lik <- function(count, chances, released) {
  seen <- !is.na(count)
  chances <- c(chances[seen], 1 - sum(chances[seen]))
  counts <- c(count[seen], released - sum(count[seen]))
  stats::dmultinom(counts, prob = chances, log = TRUE)
}

oracle_sighting_log_lik <- function(loss, alpha, count, time, released) {
  sum(stats::dbinom(count, released, alpha * exp(-loss * time), log = TRUE))
}

# Many releases as long data, with a `run` for each.
draw_recoveries <- function(runs, released, chances, ...) {
  counts <- stats::rmultinom(runs, released, c(chances, 1 - sum(chances)))
  data.frame(
    run = rep(seq_len(runs), each = length(chances)),
    count = c(counts[seq_along(chances), ]), ...
  )
}

# The chi-square that the best value of the other parameter leaves, at each of
# the `limits` of one. `log_lik` takes that one first.
rise_at <- function(limits, log_lik, range, best) {
  vapply(limits, function(limit) {
    held <- function(other) log_lik(limit, other)
    other <- stats::optimize(held, range, maximum = TRUE, tol = 1e-12)
    2 * (best - other$objective)
  }, 0)
}
