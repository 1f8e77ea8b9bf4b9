example_study <- function(name) {
  table <- saiho_data(name)
  recaptures_from_table("caught", "released", data = table, time = table$date)
}

jolly <- example_study("jolly")
field_studies <- lapply(
  stats::setNames(nm = c("shijiki", "tomogashima", "ohara")), example_study
)

quietly <- function(code) {
  suppressWarnings(code, classes = "saiho_warning")
}

# One column of tidy() for one term, in order of occasion.
by_occasion <- function(fit, term, column = "estimate", ...) {
  estimates <- tidy(fit, ...)
  estimates[estimates$term == term, column]
}

# Follows each fish of an open population. `joining` has the fish that join just
# before each occasion, and `phi` and `p` are recycled over occasions. A fish
# caught is `kept` with that chance. Returns the `seen` matrix of fish ever
# caught, their `count`, and the true `N` and `M`.
draw_population <- function(joining, phi, p, kept = 0) {
  n <- length(joining)
  phi <- rep_len(phi, n)
  p <- rep_len(p, n)
  entry <- rep(seq_len(n), joining)
  chance <- function(x) stats::runif(length(entry)) < x
  seen <- matrix(FALSE, length(entry), n)
  alive <- marked <- removed <- logical(length(entry))
  truth <- list(N = numeric(n), M = numeric(n))
  for (i in seq_len(n)) {
    alive <- alive | entry == i
    truth$N[i] <- sum(alive)
    truth$M[i] <- sum(alive & marked)
    seen[, i] <- alive & chance(p[i])
    marked <- marked | seen[, i]
    removed <- removed | (seen[, i] & chance(kept))
    alive <- alive & !removed & chance(phi[i])
  }
  count <- ifelse(removed, -1, 1)[marked]
  c(truth, list(seen = seen[marked, , drop = FALSE], count = count))
}

as_study <- function(population, ...) {
  recaptures_from_histories(population$seen, population$count, ...)
}

# Many populations as the groups of one study, with their true `N` and `M` as
# matrices of occasions by groups.
draw_studies <- function(replicates, ..., time = NULL) {
  populations <- lapply(seq_len(replicates), function(i) draw_population(...))
  part <- function(name) lapply(populations, `[[`, name)
  runs <- data.frame(run = rep(seq_len(replicates), lengths(part("count"))))
  study <- recaptures_from_histories(
    do.call(rbind, part("seen")), unlist(part("count")), runs, "run", time
  )
  list(study = study, N = do.call(cbind, part("N")), M = do.call(cbind, part("M")))
}

# The share of a term's intervals that hold the truth, on these occasions.
open_coverage <- function(fit, term, truth, occasions) {
  rows <- by_occasion(fit, term, c("occasion", "conf.low", "conf.high"))
  held <- rows$conf.low <= truth & truth <= rows$conf.high
  mean(held[rows$occasion %in% occasions] %in% TRUE)
}

# Program MARK's example files are not ours to ship. They are used if a folder
# shared/inp lies above the tests.
read_mark_example <- function(name, groups) {
  above <- Reduce(function(path, i) dirname(path), 1:4, getwd(), accumulate = TRUE)
  paths <- file.path(above, "shared", "inp", name)
  testthat::skip_if_not(any(file.exists(paths)), "no MARK example files")
  text <- paste(readLines(paths[file.exists(paths)][1]), collapse = " ")
  fields <- scan(text = gsub("/\\*.*?\\*/|;", " ", text), what = "", quiet = TRUE)
  fields <- matrix(fields, ncol = 1 + length(groups), byrow = TRUE)
  data.frame(
    ch = fields[, 1], freq = as.double(fields[, -1]),
    kind = rep(groups, each = nrow(fields))
  )
}

# Plain-R calculations, from histories or from the whole table ------------------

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
  best <- stats::nlminb(start, deviance, lower = lower, upper = upper, control = control)
  list(at = best$par, deviance = best$objective)
}
