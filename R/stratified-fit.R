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
  met <- replace(lapply(runs, marks_met), sampled, lapply(draws, `[[`, "met"))
  fit$strata$met <- unlist(met)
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
  rows <- with_residuals(
    rows, expected, expected * (1 - chance), rows$recaptured
  )
  sorted <- order(releases$stratum)
  fit$observations <- with_dates(fit, take_rows(rows, sorted))
  fit$input_rows <- match_input_rows(sorted, length(sorted))
  fit
}

# The marks that met the running trap in each stratum, for a run that was not
# sampled. Each is taken to be as likely at one delay as at another.
marks_met <- function(run) {
  cells <- run$travel
  marks <- run$releases$marked[cells$release] * cells$exposure
  sum_by(marks / length(unique(cells$delay)), cells$stratum, nrow(run$strata))
}
