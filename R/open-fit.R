# Building the fit of an open population, which fit_jolly_seber() and fit_cjs()
# share. Until they become the fit's table, estimates travel as `rows`: `group`,
# `term`, the occasion's `index`, and the fields of an `open_estimate` in C.

open_methods <- method_table(
  # Whether it maximises a `likelihood`, and so takes formulas; and if not,
  # whether its formulas are `adjusted` for bias.
  list(likelihood = FALSE, adjusted = FALSE),
  jolly = list(title = "Jolly's formulas", interval = "score"),
  seber = list(
    title = "Seber's adjusted formulas", interval = "score", adjusted = TRUE
  ),
  ml = list(
    title = "maximum likelihood", interval = "profile likelihood",
    likelihood = TRUE
  )
)

has_likelihood <- function(fit) {
  open_methods[[fit$method]]$likelihood
}

open_family <- function(main_term, model) {
  new_family(
    open_methods, group_noun = "group", main_term = main_term,
    title = function(fit) {
      paste0(
        model, " estimates by ", method_of(fit)$title,
        if (isFALSE(fit$settings$recruitment)) ", without recruitment"
      )
    },
    outline = open_outline, error_df = function(fit) fit$scales$df,
    groups_shown = function(fit) {
      if (is_pooled(fit)) Inf else max(1, 30 %/% length(fit$study$time))
    },
    table = format_occasions, details = open_details, working = open_working,
    reading = open_reading, verdict = open_verdict, cautions = open_cautions,
    interval_name = function(fit) {
      wald <- if (has_traits(fit$settings$models[[1]])) " or Wald"
      paste0(method_of(fit)$interval, wald)
    },
    comparison = open_comparison(), coefficients = open_coefficients,
    limits = open_limits, pictures = open_pictures,
    members = run_sizes, has_between = TRUE, totals = add_separate
  )
}

open_pictures <- function(fit) {
  Filter(Negate(is.null), list(
    estimates = plot_occasions,
    recaptures = if (nrow(fit$observations) > 0) plot_recaptures,
    trait = if (has_traits(fit$settings$models[[1]])) plot_trait
  ))
}

# Beyond what every fit has, it keeps its `study` without the histories, and in
# `scales` each group's place in that study and the df of its dispersion.
new_open_fit <- function(family, method, study, settings, level,
                         joint = FALSE) {
  study["histories"] <- list(NULL)
  test <- overall_test(test_study(study))
  c_hat <- study_dispersion(test, settings$dispersion, pool = joint)
  result <- estimate_open(study, method, settings, c_hat, level)
  estimates <- open_estimates(result$rows, study, c_hat$value)
  groups <- seq_len(nrow(study$groups))
  fit <- new_fit(
    family, method, level, study$groups, settings,
    estimates = estimates, covariance = NULL,
    diagnostics = open_diagnostics(result, study, method, test, c_hat, joint),
    observations = open_observations(study, result$expected), input_rows = NULL,
    study = study,
    scales = new_table(list(group = groups, source = groups, df = c_hat$df))
  )
  if (has_likelihood(fit)) {
    fit <- add_model_tables(fit, result, c_hat$value, joint)
  }
  fit$diagnostics$status <- open_statuses(fit)
  fit
}

open_terms <- c("marked_fraction", "M", "N", "phi", "B", "p", "phi_unit")

# For every group of the study, of which the fit may have kept only some.
fit_dispersion <- function(fit) {
  test <- overall_test(test_study(fit$study))
  study_dispersion(test, fit$settings$dispersion, is_joint(fit))
}

estimate_open <- function(study, method, settings, c_hat, level) {
  threshold <- deviance_threshold(c_hat, level)
  result <- if (open_methods[[method]]$likelihood) {
    estimate_by_likelihood(study, settings, threshold)
  } else {
    estimate_by_formulas(study, method, settings, threshold)
  }
  rows <- result$rows
  if (isFALSE(settings$recruitment)) {
    rows <- filter_rows(rows, rows$term %in% c("N", "phi", "p"))
  }
  if (has_time_unit(study)) {
    rows <- bind_rows(list(rows, unit_survival(rows, study)))
  }
  terms <- match(rows$term, open_terms)
  result$rows <- take_rows(rows, order(rows$group, terms))
  result
}

estimate_grid <- function(groups, terms, occasions) {
  each <- length(terms) * occasions
  list(
    group = rep(groups, each = each),
    term = rep(rep(terms, each = occasions), length(groups)),
    index = rep_len(seq_len(occasions), each * length(groups))
  )
}

raise_rows <- function(rows, power) {
  slope <- ifelse(power == 1, 1, power * rows$value^(power - 1))
  rows$variance <- ifelse(is.finite(slope), rows$variance * slope^2, NA)
  if (!is.null(rows$slope)) {
    rows$slope <- rows$slope * slope
  }
  for (column in c("value", "low", "high")) {
    rows[[column]] <- rows[[column]]^power
  }
  rows
}

unit_survival <- function(rows, study) {
  rows <- filter_rows(rows, rows$term == "phi")
  rows$term <- "phi_unit"
  interval <- fished_intervals(study)[cbind(rows$index, rows$group)]
  raise_rows(rows, 1 / replace(interval, is.na(interval), 1))
}

open_estimates <- function(rows, study, dispersion) {
  variance <- as.double(dispersion[rows$group] * rows$variance)
  new_table(c(
    list(
      group = rows$group, occasion = study$occasion[rows$index],
      term = rows$term, estimate = rows$value, std.error = sqrt(variance),
      conf.low = rows$low, conf.high = rows$high
    ),
    if (!is.null(rows$own_variance)) {
      total <- variance + rows$own_variance
      list(total.error = sqrt(ifelse(total >= 0, total, NA)))
    },
    list(note = rows$note)
  ))
}

open_diagnostics <- function(result, study, method, test, c_hat, joint) {
  groups <- nrow(study$groups)
  from_fits <- function(name, missing) {
    rep_len(unlist(lapply(result$fits, `[[`, name)) %||% missing, groups)
  }
  releases <- colSums(study$released * !is.na(next_fished(study)))
  new_diagnostics(
    method, ifelse(from_fits("converged", TRUE), "ok", "not_converged"),
    if (joint) releases else total_captures(study), test, c_hat$value,
    from_fits("log_lik", NA_real_), from_fits("rank", NA),
    c_hat = test$statistic / test$df
  )
}

# A row for each cell of the last-capture tables, in the order of their array.
open_observations <- function(study, expected) {
  cells <- table_cells(study)
  place <- arrayInd(cells, dim(study$recaptured))
  observed <- study$recaptured[cells]
  expected <- expected[cells]
  released <- study$released[place[, c(1, 3), drop = FALSE]]
  rows <- list(
    group = place[, 3], occasion = study$occasion[place[, 2]],
    last = study$occasion[place[, 1]], recaptured = observed
  )
  variance <- pmax(0, expected * (1 - expected / released))
  with_residuals(rows, expected, variance, observed)
}

table_cells <- function(study) {
  later <- upper.tri(diag(length(study$time))) & !isTRUE(study$counts_only)
  which(apply(study$fished, 2, function(fished) later & outer(fished, fished)))
}

add_model_tables <- function(fit, result, dispersion, joint) {
  models <- fit$settings$models
  dispersion <- dispersion[seq_along(models)]
  # There is one model for all groups, or one for each.
  model <- pmin(result$rows$group, length(models))
  rows <- lapply(split(seq_along(model), model), take_rows, table = result$rows)
  covariances <- Map(model_covariance, result$fits, rows, dispersion)
  covariance <- unlist(covariances, use.names = FALSE)
  if (joint) {
    fit <- span_groups(fit, covariance)
  } else {
    fit$covariance <- covariance
  }
  if (has_traits(models[[1]])) {
    fit$settings$parameters <- trait_parameters(result$fits[[1]], dispersion)
  }
  fit$effects <- bind_rows(Map(logit_effects, models, result$fits, dispersion))
  fit
}

open_limits <- function(fit, level, type) {
  c_hat <- fit_dispersion(fit)
  rows <- estimate_open(fit$study, fit$method, fit$settings, c_hat, level)$rows
  rows <- filter_rows(rows, rows$group %in% fit$scales$source)
  list(conf.low = rows$low, conf.high = rows$high)
}
