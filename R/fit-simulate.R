# What simulate() does for every family: the seed, and the shape of the result.

# Each of these takes 8 bytes, and is copied once.
most_simulated_values <- 1e8

# What a column of the result takes besides, counted in values.
column_overhead <- 20

# `draw(nsim)` returns a list of that many vectors, each with a value for every
# row of the fit's observations.
simulate_fit <- function(fit, nsim, seed, draw) {
  rows <- max(1, nrow(check_fit(fit)$observations), length(fit$input_rows))
  most <- most_simulated_values %/% (rows + column_overhead)
  nsim <- check_count(nsim, "nsim", most)
  with_simulation_seed(seed, {
    draws <- lapply(draw(nsim), function(x) as.vector(in_input_order(fit, x)))
    new_table(stats::setNames(draws, paste0("sim_", seq_len(nsim))))
  })
}

# For observations that are cells of multinomials: the one that each belongs to
# is its `source`, which has `total[source]` fish.
simulate_counts <- function(fit, nsim, seed, source, total) {
  sorted <- order(source)
  expected <- fit$observations$.fitted[sorted]
  request <- list(
    expected = replace(expected, is.na(expected), 0), total = round(total),
    cells = tabulate(source, length(total))
  )
  simulate_fit(fit, nsim, seed, function(replicates) {
    lapply(seq_len(replicates), function(i) {
      drawn <- replace(.Call(C_draw_counts, request), is.na(expected), NA)
      replace(drawn, sorted, drawn)
    })
  })
}

# The contract of stats::simulate(): a given seed leaves the user's own stream
# as it was, and the result records how to repeat it.
with_simulation_seed <- function(seed, code) {
  if (!is.null(seed) && !(is_number(seed) && abs(seed) < 2^31)) {
    abort_argument("seed", "NULL or a whole number", seed)
  }
  workspace <- globalenv()
  if (is.null(workspace$.Random.seed)) {
    stats::runif(1)
  }
  state <- workspace$.Random.seed
  if (is.null(seed)) {
    return(structure(code, seed = state))
  }
  on.exit(workspace[[".Random.seed"]] <- state)
  set.seed(seed)
  structure(code, seed = structure(seed, kind = as.list(RNGkind())))
}

#' @export
simulate.saiho_fit <- function(object, nsim = 1, seed = NULL, ...) {
  abort_unsupported("This kind of fit has nothing to simulate from.")
}
