# Sampling each run's posterior, and building its fit. The fit's settings keep
# the `draws` of each run that has recaptures: of the fish `missed` and of `p`,
# with a column for each stratum, and of the `coefficients`. In its table of
# `runs`, `source` is each one's place among those.

new_stratified_fit <- function(input, capture, level) {
  groups <- seq_len(nrow(input$keys))
  runs <- lapply(groups, function(group) run_of_group(input, group))
  sampled <- vapply(runs, is_estimable, TRUE)
  draws <- sample_runs(runs[sampled], capture)
  fit <- new_fit(
    "stratified_petersen", "hierarchical", level, input$keys,
    settings = list(
      formulas = c(capture = deparse1(capture)), dated = input$dated,
      draws = lapply(draws, `[`, c("missed", "p", "coefficients"))
    ),
    estimates = NULL, covariance = NULL, diagnostics = NULL,
    observations = NULL, input_rows = NULL, strata = input$strata,
    variables = new_table(c(input$strata["group"], input$variables)),
    runs = new_table(list(
      group = groups, source = replace(cumsum(sampled), !sampled, NA)
    ))
  )
  fit$strata$met <- unlist(lapply(runs, marks_met))
  fit$estimates <- stratum_estimates(fit, level)
  fit <- with_releases(fit, input, runs[sampled], draws)
  fit$diagnostics <- stratified_diagnostics(fit, draws)
  fit
}

is_estimable <- function(run) {
  nrow(run$cells) > 0 && any(run$strata$fished > 0)
}

# Sampling ---------------------------------------------------------------------

draws_of_a_run <- 2000L

# A run whose draws are worth fewer is sampled again, with longer trajectories.
wanted_effective_draws <- 200

sample_runs <- function(runs, capture) {
  designs <- lapply(runs, efficiency_design, capture)
  models <- Map(stratified_model, runs, designs)
  results <- sample_models(models, 3)
  rough <- vapply(results, `[[`, 0, "effective") < wanted_effective_draws
  results[rough] <- sample_models(models[rough], 12)
  Map(with_coefficients, results, designs)
}

sample_models <- function(models, length) {
  plan <- list(draws = draws_of_a_run, warm_up = 300L, length = length)
  results <- with_chain_seed(.Call(C_stratified_fit, lapply(models, c, plan)))
  lapply(results, function(result) {
    c(result, effective = effective_draws(rowSums(result$missed)))
  })
}

# Those of the user's formula, and then the spread of the efficiency about it.
with_coefficients <- function(result, design) {
  logits <- t(result$logit[, design$known, drop = FALSE])
  correlation <- stats::plogis(result$shared[, 2])
  result$coefficients <- cbind(
    t(qr.coef(qr(design$matrix, tol = 1e-10), logits)),
    "scale(strata)" = exp(result$shared[, 1]) / sqrt(1 - correlation^2),
    "cor(strata)" = correlation
  )
  result
}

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

# Estimates --------------------------------------------------------------------

stratum_estimates <- function(fit, level) {
  warn_of_few_draws(draws_of_a_run, level)
  rows <- for_each_run(fit, function(group) {
    strata <- strata_of(fit, group)
    draws <- run_draws(fit, group)
    terms <- if (is.null(draws)) {
      list(unknown_between(strata$unmarked, Inf), unknown_between(0 * strata$time, 1))
    } else {
      list(
        summarise_missed(draws$missed, strata$unmarked, level, central_means(draws$missed)),
        summarise_draws(draws$p, level)
      )
    }
    index <- list(
      time = rep(strata$time, each = 2), term = rep(c("N", "p"), nrow(strata))
    )
    c(index, Map(by_term, terms[[1]], terms[[2]]))
  })
  with_dates(fit, rows)
}

unknown_between <- function(low, high) {
  unknown <- rep(NA_real_, length(low))
  list(
    estimate = unknown, std.error = unknown, conf.low = low,
    conf.high = rep(high, length(low))
  )
}

# The whole run of each group.
run_totals <- function(fit, level, between = FALSE) {
  if (between) {
    abort_unsupported("`between` is for a fit by `fit_jolly_seber()`.")
  }
  groups <- seq_len(group_count(fit))
  new_table(c(list(group = groups), add_runs(fit, NULL, groups, 1, level)))
}

add_runs <- function(fit, members, set, weight, level) {
  fish <- estimates_of(fit, "N")
  bind_rows(lapply(unname(split(seq_along(set), set)), function(groups) {
    own <- fish$group %in% groups
    known <- sum(fit$strata$unmarked[own])
    if (anyNA(fit$runs$source[groups])) {
      return(unknown_between(known, Inf))
    }
    missed <- lapply(groups, function(g) rowSums(run_draws(fit, g)$missed))
    summarise_missed(
      cbind(add_independent(missed)), known, level, sum(fish$estimate[own]) - known
    )
  }))
}

# Runs are independent, but were drawn from the same random numbers.
add_independent <- function(draws) {
  as.vector(with_chain_seed(Reduce(function(sum, x) sum + sample(x), draws)))
}

stratified_coefficients <- function(fit, level) {
  if (!all(is.na(fit$runs$source))) {
    with_keys(fit, for_each_run(fit, function(group) {
      draws <- run_draws(fit, group)$coefficients %||% matrix(0, 1, 0)
      c(list(term = as.character(colnames(draws))), summarise_draws(draws, level))
    }))
  }
}

# The marks --------------------------------------------------------------------

# Adds the observations, which are the recaptures of each release. `runs` are
# those that have `draws`.
with_releases <- function(fit, input, runs, draws) {
  releases <- input$releases
  chance <- ifelse(releases$marked == 0, 0, NA)
  for (k in seq_along(runs)) {
    chance[runs[[k]]$releases$row] <- draws[[k]]$chance
  }
  expected <- releases$marked * chance
  rows <- c(
    releases["group"], list(time = input$strata$time[releases$stratum]),
    releases[c("marked", "recaptured")]
  )
  rows <- with_residuals(rows, expected, expected * (1 - chance), rows$recaptured)
  sorted <- order(releases$stratum)
  fit$observations <- with_dates(fit, take_rows(rows, sorted))
  fit$input_rows <- match_input_rows(sorted, length(sorted))
  fit
}

# The marks that would have met the running trap in each stratum, if every
# release had the delays of all the recaptures.
marks_met <- function(run) {
  cells <- run$travel
  share <- stats::ave(cells$count + 1e-9, cells$delay, FUN = sum) * (cells$side > 0)
  share <- share / pmax(1e-300, stats::ave(share, cells$release, FUN = sum))
  marks <- run$releases$marked[cells$release] * share * cells$exposure
  sum_by(marks, cells$stratum, nrow(run$strata))
}
