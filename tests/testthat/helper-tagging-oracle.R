# The tagging estimators in plain R, from histories or from the whole table.


# Kato's n, s, m, r and z, counted fish by fish.
oracle_counts <- function(population) {
  seen <- population$seen
  occasion <- col(seen)
  before <- occasion > max.col(seen, "first")
  after <- occasion < max.col(seen, "last")
  list(
    n = colSums(seen), s = colSums(seen & (after | population$count > 0)),
    m = colSums(seen & before), r = colSums(seen & after),
    z = colSums(!seen & before & after)
  )
}

# The chance of each cell of the last-capture table, by multiplying it out.
oracle_cells <- function(phi, p) {
  n <- length(p)
  cells <- matrix(0, n, n)
  for (last in seq_len(n - 1)) {
    later <- (last + 1):n
    missed <- cumprod(c(1, 1 - p[later]))[seq_along(later)]
    cells[last, later] <- cumprod(phi[later - 1]) * missed * p[later]
  }
  cells
}

# Of one group, with the unmarked catches too if `joining` is given.
oracle_log_lik <- function(study, phi, p, joining = NULL, group = 1) {
  table <- study$recaptured[, , group]
  cells <- oracle_cells(phi, p)
  counts <- cbind(table, study$released[, group] - rowSums(table))
  chances <- cbind(cells, pmax(0, 1 - rowSums(cells)))
  log_lik <- sum(counts[counts > 0] * log(chances[counts > 0]))
  alive <- 0
  for (i in seq_along(joining)) {
    alive <- alive + joining[i]
    unmarked <- study$caught[i, group] - sum(table[, i])
    log_lik <- log_lik + stats::dpois(unmarked, alive * p[i], log = TRUE)
    alive <- alive * (1 - p[i]) * phi[i]
  }
  log_lik
}

oracle_maximum <- function(log_lik, start, lower = -Inf, upper = Inf) {
  deviance <- function(x) min(1e12, -2 * log_lik(x), na.rm = TRUE)
  control <- list(rel.tol = 1e-14, iter.max = 2000, eval.max = 5000)
  best <- stats::nlminb(
    start, deviance, lower = lower, upper = upper, control = control
  )
  list(at = best$par, deviance = best$objective)
}
