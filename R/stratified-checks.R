# What may be wrong with a run's data: its status, and the parts of it that were
# not measured.

# With marks in fewer strata, the prior decides how much the efficiency varies.
least_marked_strata <- 3

stratified_diagnostics <- function(fit, draws) {
  strata <- fit$strata
  add <- function(x) sum_by(as.double(x), strata$group, group_count(fit))
  fish <- estimates_of(fit, "N")$estimate
  effective <- vapply(draws, `[[`, 0, "effective")[fit$runs$source]
  edges <- open_edges(fit)
  status <- first_status(
    too_few = add(strata$met) == 0 | add(strata$fished) == 0,
    no_recaptures = add(strata$recaptured) == 0,
    no_catch = add(strata$unmarked) == 0,
    not_converged = effective < least_effective_draws,
    few_releases = add(strata$met > 0) < pmin(least_marked_strata, add(fish >= 0)),
    outlier = add(is_odd_stratum(fit)) > 0,
    truncated = edges$start | edges$end
  )
  share <- function(x) ifelse(add(fish) > 0, add(fish * x) / add(fish), NA_real_)
  new_diagnostics(
    fit$method, status, tabulate(fit$observations$group, group_count(fit)),
    for_each_run(fit, function(group) test_recapture_rates(fit, group)),
    dispersion = 1, interpolated = share(1 - strata$fished),
    uncalibrated = share(strata$met == 0)
  )
}

# One failed release can multiply the total. It shows as a stratum with under
# this part of the median efficiency, and over this share of the run.
odd_efficiency <- 1 / 5
odd_share <- 1 / 4

is_odd_stratum <- function(fit) {
  p <- estimates_of(fit, "p")$estimate
  fish <- estimates_of(fit, "N")$estimate
  of_run <- function(x, f) stats::ave(x, fit$strata$group, FUN = f)
  p < odd_efficiency * of_run(p, stats::median) &
    fish > odd_share * of_run(fish, sum) & fit$strata$met > 0
}

# A bell-shaped run that is cut off where it passes at this share of its mean
# rate has about 5% of its fish beyond the cut.
highest_edge_rate <- 0.4

# Whether each run was under way at the `start` of trapping, and at its `end`.
# Each is judged on a twentieth of the strata fished, to steady daily counts.
open_edges <- function(fit) {
  fish <- estimates_of(fit, "N")$estimate
  for_each_run(fit, function(group) {
    own <- which(fit$strata$group == group & fit$strata$fished > 0)
    rate <- function(rows) sum(fish[rows]) / sum(fit$strata$duration[rows])
    is_open <- function(rows) {
      edge <- utils::head(rows, ceiling(length(rows) / 20))
      length(rows) > 1 && isTRUE(rate(edge) > highest_edge_rate * rate(rows))
    }
    list(start = is_open(own), end = is_open(rev(own)))
  })
}
