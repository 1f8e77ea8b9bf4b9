# What the fits of mortality and of sightings share. Both follow the decay of
# one release, and both keep:
#
# series   The rows that C fits, with their `count`.
# cohorts  A row for each group: `released`, `release_date`, whether it has
#          `counts`, and from the fit `theta1`, `theta2`, `dispersion_df`,
#          `widest`, `by_likelihood` and `has_region` (see
#          src/mortality/decay.h).

# A family's description, from the parts in which the two differ. `call(x,
# level, request)` hands a fit to C, and `slots(x)` names its terms' places.
# `fallback_reasons` says when a classical method has no estimate.
decay_family <- function(methods, call, slots, region_terms, fallback_reasons,
                         ...) {
  new_family(
    methods, group_noun = "group", region = decay_region,
    limits = function(fit, level, type) {
      decay_estimates(call_decay(fit, level = level), slots(fit))
    },
    error_df = function(fit) fit$cohorts$dispersion_df,
    has_region = function(fit) fit$cohorts$has_region,
    interval_name = decay_interval_name,
    own = list(
      call = call, slots = slots, region_terms = region_terms,
      fallback_reasons = fallback_reasons
    ), ...
  )
}

# A line with no scatter, or with no estimate, takes the likelihood's limits.
decay_interval_name <- function(fit) {
  own <- !fit$cohorts$by_likelihood & fit$diagnostics$status != "no_scatter"
  ifelse(own, method_of(fit)$interval, "profile likelihood")
}

call_decay <- function(x, family = family_of(x), level = x$level) {
  result <- family$call(x, level, NULL)
  c(result$groups, result["expected"])
}

decay_for_c <- function(x, level) {
  c(
    list(
      size = tabulate(x$series$group, nrow(x$cohorts)), count = x$series$count,
      counts = x$cohorts$counts, released = x$cohorts$released,
      method = x$method, level = level
    ),
    dispersion_for_c(x$settings$dispersion)
  )
}

decay_estimates <- function(result, slots) {
  new_estimates(result, names(slots), paste0(slots, "_"))
}

decay_input <- function(method, level, dispersion, per, rows, series, cohorts) {
  list(
    method = method, level = check_level(level), groups = rows$keys,
    settings = list(
      dispersion = check_dispersion(dispersion), per = check_per(per)
    ),
    series = series, cohorts = cohorts
  )
}

# `x` comes from decay_input(). `observe(x, expected)` gives the observations,
# and the user's row of each.
new_decay_fit <- function(name, x, observe, rows = NULL) {
  family <- family_named(name, x)
  result <- call_decay(x, family)
  slots <- family$slots(x)
  observations <- observe(x, result$expected)
  kept <- c(
    "theta1", "theta2", "dispersion_df", "widest", "by_likelihood", "has_region"
  )
  fit <- new_fit(
    name, x$method, x$level, x$groups, x$settings,
    estimates = decay_estimates(result, slots),
    covariance = decay_covariance(result, slots),
    diagnostics = new_diagnostics(
      ifelse(result$by_likelihood, "ml", x$method), result$status,
      x$cohorts$records %||% tabulate(observations$group, nrow(x$cohorts)),
      result, result$dispersion, result$logLik, result$npar
    ),
    observations = observations[names(observations) != "row"],
    input_rows = if (!is.null(rows)) match_input_rows(observations$row, rows),
    series = x$series, cohorts = new_table(c(x$cohorts, result[kept]))
  )
  if (any(result$by_likelihood)) {
    inform_saiho(describe_fallback(fit))
  }
  fit
}

# Every term is a function of the loss and the second parameter.
decay_covariance <- function(result, slots) {
  slopes <- list(
    loss = list(1, 0), second = list(0, 1), third = list(1, -1),
    survival = list(-result$survival_value, 0)
  )
  part <- function(x, y, covariance) {
    if (all(x * y == 0, na.rm = TRUE)) 0 else x * y * covariance
  }
  pairs <- Map(function(a, b) {
    variances <- result[paste0(c(a, b), "_variance")]
    x <- slopes[[a]]
    y <- slopes[[b]]
    covariance <- part(x[[1]], y[[1]], result$loss_variance) +
      part(x[[2]], y[[2]], result$second_variance) +
      part(x[[1]] * y[[2]] + x[[2]] * y[[1]], 1, result$covariance)
    known <- !is.na(variances[[1]] + variances[[2]] + covariance)
    if (a == b) variances[[1]] else ifelse(known, covariance, NA_real_)
  }, rep(slots, length(slots)), rep(slots, each = length(slots)))
  do.call(by_term, unname(pairs))
}

can_trace <- function(fit) {
  !anyNA(fit$cohorts$released) && method_of(fit)$region
}

decay_region <- function(fit, level, grid = NULL, keep_bounds = FALSE) {
  check_no_grid(grid)
  if (!can_trace(fit)) {
    abort_unsupported(
      "The region of F and M needs `released`, and no regression."
    )
  }
  family <- family_of(fit)
  levels <- check_level(level, several = TRUE)
  request <- list(levels = levels, keep_bounds = keep_bounds)
  terms <- family$region_terms
  outline <- outline_table(family$call(fit, fit$level, request), levels, terms)
  if (terms[1] == "S") {
    outline$S <- exp(-outline$S)
  }
  outline
}
