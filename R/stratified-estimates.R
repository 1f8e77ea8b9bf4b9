# The abundance and efficiency of each stratum, and whole runs, from the draws.

# NULL if the group has none.
run_draws <- function(fit, group) {
  source <- fit$runs$source[group]
  if (!is.na(source)) fit$settings$draws[[source]]
}

strata_of <- function(fit, group) {
  filter_rows(fit$strata, fit$strata$group == group)
}

# Binds the tables that `f(group)` gives, each with its `group` first.
for_each_run <- function(fit, f) {
  bind_rows(lapply(seq_len(group_count(fit)), function(group) {
    rows <- f(group)
    c(list(group = rep(group, length(rows[[1]]))), rows)
  }))
}

stratum_estimates <- function(fit, level) {
  warn_of_few_draws(draws_of_a_run, level)
  with_dates(fit, for_each_run(fit, function(group) {
    strata <- strata_of(fit, group)
    rows <- summarise_strata(run_draws(fit, group), strata$unmarked, level)
    index <- list(
      time = rep(strata$time, each = 2), term = rep(c("N", "p"), nrow(strata))
    )
    c(index, Map(by_term, rows$N, rows$p))
  }))
}

summarise_strata <- function(draws, unmarked, level) {
  if (is.null(draws)) {
    return(list(
      N = unknown_between(unmarked, Inf), p = unknown_between(0 * unmarked, 1)
    ))
  }
  expected <- central_means(draws$missed)
  list(
    N = summarise_missed(draws$missed, unmarked, level, expected),
    p = summarise_draws(draws$p, level)
  )
}

unknown_between <- function(low, high) {
  unknown <- rep(NA_real_, length(low))
  list(
    estimate = unknown, std.error = unknown, conf.low = low,
    conf.high = rep(high, length(low))
  )
}

# The whole run of each group.
run_totals <- function(fit, level) {
  groups <- seq_len(group_count(fit))
  new_table(c(list(group = groups), add_runs(fit, groups, level)))
}

# A row for each `set` of groups.
add_runs <- function(fit, set, level) {
  fish <- estimates_of(fit, "N")
  bias <- shrinkage_bias(fit)
  bind_rows(lapply(unname(split(seq_along(set), set)), function(groups) {
    own <- fish$group %in% groups
    known <- sum(fit$strata$unmarked[own])
    if (anyNA(fit$runs$source[groups])) {
      return(unknown_between(known, Inf))
    }
    missed <- add_independent(lapply(groups, function(group) {
      rowSums(run_draws(fit, group)$missed)
    }))
    expected <- sum(fish$estimate[own]) - known
    rows <- summarise_missed(cbind(missed), known, level, expected)
    factor <- exp(-sum(bias[own]) / max(1, rows$estimate))
    rows$conf.low <- max(known, round(rows$conf.low * min(1, factor)))
    rows$conf.high <- round(rows$conf.high * max(1, factor))
    rows
  }))
}

# Each efficiency is drawn towards the others. That is a bias if the strata with
# most fish are also the ones whose efficiency is low, as in a flood. So the
# total's limit on that side moves out by the bias that the residuals show, as
# in a model-assisted estimate. Adding 1 steadies a stratum with few marks.
shrinkage_bias <- function(fit) {
  expected <- fit$strata$met * estimates_of(fit, "p")$estimate
  estimates_of(fit, "N")$estimate *
    (fit$strata$recaptured - expected) / (expected + 1)
}

# Runs are independent, but were drawn from the same random numbers.
add_independent <- function(draws) {
  as.vector(with_chain_seed(Reduce(function(sum, x) sum + sample(x), draws)))
}

stratified_coefficients <- function(fit, level) {
  if (!all(is.na(fit$runs$source))) {
    with_keys(fit, for_each_run(fit, function(group) {
      draws <- run_draws(fit, group)$coefficients %||% matrix(0, 1, 0)
      terms <- list(term = as.character(colnames(draws)))
      c(terms, summarise_draws(draws, level))
    }))
  }
}
