# What may be wrong with a run's data: its status, and the parts of it that were
# not measured.

# With marks in fewer strata, the prior decides how much the efficiency varies.
least_marked_strata <- 3

# Either of these is too much of a run to rest on the model alone: this share in
# strata that were not fished, or that in one stratum with doubtful efficiency.
most_unfished_share <- 1 / 2
most_doubtful_share <- 1 / 4

stratified_diagnostics <- function(fit, draws) {
  add <- function(x) add_strata(fit, x)
  strata <- fit$strata
  share <- stratum_shares(fit)
  effective <- vapply(draws, `[[`, 0, "effective")[fit$runs$source]
  edges <- open_edges(fit)
  status <- first_status(
    too_few = add(strata$met) == 0 | add(strata$fished) == 0,
    no_recaptures = add(strata$recaptured) == 0,
    no_catch = add(strata$unmarked) == 0,
    not_converged = effective < least_effective_draws,
    interpolated = add(share * (strata$fished == 0)) > most_unfished_share,
    few_releases = add(strata$met > 0) <
      pmin(least_marked_strata, tabulate(strata$group)),
    outlier = add(is_odd_stratum(fit)) > 0,
    uncalibrated = add(is_large_unmarked_stratum(fit)) > 0,
    truncated = edges$start | edges$end
  )
  new_diagnostics(
    fit$method, status, tabulate(fit$observations$group, group_count(fit)),
    for_each_run(fit, function(group) test_recapture_rates(fit, group)),
    dispersion = 1, interpolated = add(share * (1 - strata$fished)),
    uncalibrated = add(share * (strata$met == 0))
  )
}

# The sum over each run of a value for each stratum.
add_strata <- function(fit, x) {
  sum_by(as.double(x), fit$strata$group, group_count(fit))
}

# Each stratum's share of its run.
stratum_shares <- function(fit) {
  fish <- estimates_of(fit, "N")$estimate
  fish / pmax(add_strata(fit, fish)[fit$strata$group], 1e-300)
}

is_large_unmarked_stratum <- function(fit) {
  fit$strata$met == 0 & fit$strata$fished > 0 &
    stratum_shares(fit) > most_doubtful_share
}

# One failed release can multiply the total. Its stratum then has under this
# part of the median efficiency.
odd_efficiency <- 1 / 5

is_odd_stratum <- function(fit) {
  p <- estimates_of(fit, "p")$estimate
  usual <- stats::ave(p, fit$strata$group, FUN = stats::median)
  p < odd_efficiency * usual & fit$strata$met > 0 &
    stratum_shares(fit) > most_doubtful_share
}

# A bell-shaped run that is cut off where it passes at this share of its mean
# rate has about 5% of its fish beyond the cut.
highest_edge_rate <- 0.4

# Whether each run was under way at the `start` of trapping, and at its `end`.
# Each is judged on a twentieth of the strata fished, to steady daily counts.
# Two strata show nothing of a run's shape.
open_edges <- function(fit) {
  fish <- estimates_of(fit, "N")$estimate
  for_each_run(fit, function(group) {
    own <- which(fit$strata$group == group & fit$strata$fished > 0)
    rate <- function(rows) sum(fish[rows]) / sum(fit$strata$duration[rows])
    is_open <- function(rows) {
      edge <- utils::head(rows, ceiling(length(rows) / 20))
      length(rows) > 2 && any(fit$strata$unmarked[edge] > 0) &&
        isTRUE(rate(edge) > highest_edge_rate * rate(rows))
    }
    list(start = is_open(own), end = is_open(rev(own)))
  })
}
