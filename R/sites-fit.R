# Sampling a survey's posterior, and building its fit. The fit's settings keep
# the `draws`: of the fish `missed` and of `p`, with a column for each series
# fished, and of all that the series share. In `sites`, `source` is each series'
# column, and `known` its fish caught or marked.

new_sites_fit <- function(x, design, settings, level) {
  model <- sites_model(x, design, settings$p_ratio)
  result <- sample_sites(model)
  result$effects <- split_effects(result$effects, model$capture)
  settings <- c(settings, shared_settings(design, model, result))
  fished <- x$sites$group %in% x$observations$group
  sites <- new_table(c(x$sites, list(
    source = replace(cumsum(fished), !fished, NA),
    known = known_fish_of(x, model)
  )))
  estimates <- series_estimates(settings$draws, sites, level)
  observations <- sites_observations(x, estimates, drop(result$expected))
  fit <- new_fit(
    "depletion_sites", "shared", level, x$groups, settings,
    estimates = estimates, covariance = NULL,
    diagnostics = sites_diagnostics(model, result, design, sites, estimates),
    observations = observations, input_rows = x$input_rows, sites = sites
  )
  span_groups(fit, NULL)
}

known_fish_of <- function(x, model) {
  x$sites$marked + sum_by(model$unmarked, x$observations$group, nrow(x$sites))
}

# A small survey is quick to sample and has the longer tails, so it gets more
# draws. Effects that are shrunken need longer trajectories, and a chain that
# has not converged is run again with longer ones still.
sample_sites <- function(model) {
  series <- length(model$passes)
  draws <- as.integer(min(2000, max(400, 1e5 %/% series)))
  slow <- series < 250 || any(model$abundance$levels > 1)
  for (length in (if (slow) 6 else 3) * c(1, 3)) {
    plan <- list(
      draws = draws, warm_up = if (slow) 200L else 80L, length = length
    )
    result <- with_chain_seed(.Call(C_sites_fit, list(c(model, plan))))[[1]]
    totals <- rowSums(result$missed)
    result$effective <- effective_given(totals, result$log_ratio)
    if (result$effective >= least_effective_draws) {
      break
    }
  }
  result
}

shared_settings <- function(design, model, result) {
  fixed <- seq_along(design$terms)
  random <- length(fixed) + seq_along(design$random)
  sd <- cbind(
    result$sd, abs(result$terms[, random, drop = FALSE]), result$pass_sd
  )
  colnames(sd) <- sprintf("sd(%s)", c("series", names(design$random), "passes"))
  c(design[c("formulas", "recipe", "terms", "variables")], list(
    factors = lapply(design$random, function(term) {
      list(columns = term$columns, levels = term$labels)
    }),
    model = model[c(sites_data, "effort")],
    draws = list(
      missed = result$missed, p = result$p, sd = sd,
      log_ratio = result$log_ratio, fixed = result$effects[fixed],
      random = result$effects[random]
    )
  ))
}

# What two fits must share for their likelihoods to be compared.
sites_data <- c("passes", "marked", "unmarked", "recaptured", "p_ratio")

# The chances are those that give the posterior's `expected` catches from the
# estimated N. A mean of the chances themselves would give too many fish.
sites_observations <- function(x, estimates, expected) {
  passes <- x$observations
  abundance <- estimates$estimate[estimates$term == "N"][passes$group]
  present <- function(catch) {
    before <- cumsum(catch) - catch
    abundance - before + before[match(passes$group, passes$group)]
  }
  chance <- pmin(1, expected / pmax(present(expected), 1e-9))
  fitted <- pmax(0, present(passes$catch)) * chance
  passes$chance <- chance
  with_residuals(passes, fitted, fitted * (1 - chance), passes$catch)
}

# With fewer, the spread of catchability among series comes from its prior.
least_informative_series <- 5

unmarked_totals <- function(model) {
  series <- rep(seq_along(model$passes), model$passes)
  sum_by(model$unmarked, series, length(model$passes))
}

# Those that say anything of catchability.
informative_series <- function(model) {
  caught <- unmarked_totals(model)
  sum((model$passes > 1 & caught > 0) | (model$passes > 0 & model$marked > 0))
}

sites_diagnostics <- function(model, result, design, sites, estimates) {
  own <- function(x, unfished = NA) {
    replace(as.vector(x)[sites$source], is.na(sites$source), unfished)
  }
  any_fish <- unmarked_totals(model) + model$marked > 0
  df <- any_fish * (model$passes - 1) + (model$marked > 0)
  test <- lapply(chi_square_columns(result$deviance, df), own)
  status <- first_status(
    too_few = is.na(sites$source) |
      informative_series(model) < least_informative_series,
    not_converged = result$effective < least_effective_draws,
    poor_fit = test$p.value < 0.05 / max(1, sum(df > 0)),
    no_catch = sites$known == 0
  )
  whole <- shares_likelihood(result, design)
  new_diagnostics(
    "shared", status, own(model$passes, 0L), test,
    first_pass_dispersion(estimates, result), whole$log_lik, whole$npar,
    own_share = own(round(result$own_share, 6), 0)
  )
}

# The variance of the first catch over the binomial's, by the delta method.
first_pass_dispersion <- function(estimates, result) {
  of <- function(term) estimates$estimate[estimates$term == term]
  binomial <- of("N") * of("p") * (1 - of("p"))
  variance <- stats::median(result$pass_sd)^2
  1 + variance * replace(binomial, is.na(binomial), 0)
}

# Over the posterior, a log likelihood averages a half less than its maximum for
# each parameter. The levels of a random intercept are integrated out instead,
# which costs the Kullback-Leibler divergence of their posterior from their
# prior.
shares_likelihood <- function(result, design) {
  sizes <- term_sizes(design$terms)
  npar <- sum(pmax(1, sizes - 1)) + length(design$random) + 1
  random <- length(sizes) + seq_along(design$random)
  divergence <- vapply(random, function(k) {
    z <- result$effects[[k]]$draws / abs(result$terms[, k])
    sum(colMeans(z^2) - 1 - log(apply(z, 2, stats::var))) / 2
  }, 0)
  list(log_lik = drop(result$logLik) + npar / 2 - sum(divergence), npar = npar)
}
