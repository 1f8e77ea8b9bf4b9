# Handing tag returns to C, and building their fit.

call_tag_returns <- function(settings, level) {
  result <- .Call(C_tag_returns_fit, list(c(
    settings$model, dispersion_for_c(settings$dispersion, "at_least_1"), list(
      releases = length(settings$released), years = length(settings$occasion),
      released = settings$released, recovered = t(settings$recovered),
      level = level
    )
  )))[[1]]
  terms <- settings$terms
  rows <- take_rows(c(result$estimates, result$notes), terms$source)
  # A year with no effort has no F, however little is known of the others.
  scale <- function(x) ifelse(terms$factor == 0, 0, x * terms$factor)
  result$rows <- new_table(list(
    group = rep(1L, nrow(terms)), occasion = settings$occasion[terms$year],
    term = terms$term, estimate = scale(rows$value),
    std.error = scale(sqrt(result$whole$dispersion * rows$variance)),
    conf.low = scale(rows$low), conf.high = scale(rows$high), note = rows$note
  ))
  result
}

new_tag_returns_fit <- function(method, settings, level) {
  result <- call_tag_returns(settings, level)
  whole <- result$whole
  rows <- result$rows
  source <- settings$terms$source
  factor <- ifelse(is.na(rows$std.error), NA, settings$terms$factor)
  covariance <- whole$dispersion * tcrossprod(factor) *
    matrix(result$covariance, length(result$notes$note))[source, source]
  observations <- return_cells(settings, result$expected)
  settings$dispersion_df <- whole$dispersion_df
  if (!settings$model$instantaneous) {
    settings$effects <- logit_effects(
      c(settings$model, groups = 1L), result, whole$dispersion,
      c("survival", "recovery")
    )
  }
  new_fit(
    "tag_returns", method, level, new_table(list(), 1L), settings,
    estimates = rows,
    covariance = as.vector(replace(covariance, is.na(covariance), NA)),
    diagnostics = new_diagnostics(
      method, tag_returns_status(rows, whole, sum(settings$recovered)),
      sum(settings$released), whole, whole$dispersion, whole$logLik, whole$npar
    ),
    observations = observations, input_rows = NULL
  )
}

return_cells <- function(x, expected) {
  counts <- t(x$recovered)
  cells <- which(row(counts) >= col(counts) & x$released[col(counts)] > 0)
  release <- col(counts)[cells]
  rows <- list(
    group = rep(1L, length(cells)), release = x$occasion[release],
    occasion = x$occasion[row(counts)[cells]], count = counts[cells]
  )
  expected <- expected[cells]
  share <- expected / x$released[release]
  with_residuals(rows, expected, expected * (1 - share))
}

tag_returns_status <- function(rows, whole, returned) {
  first_status(
    no_catch = returned == 0,
    too_few = all(is.na(rows$estimate[rows$term %in% c("S", "M")])),
    not_converged = !whole$converged, poor_fit = fit_is_poor(whole$p.value),
    sparse = any(rows$note == "undetermined"),
    boundary = any(rows$note == "boundary")
  )
}

#' @rawNamespace S3method(family_of, saiho_tag_returns, tag_returns_family)
tag_returns_family <- function(fit) {
  new_family(
    tag_returns_methods, group_noun = "programme",
    main_term = if (is_instantaneous(fit)) "M" else "S",
    outline = tag_returns_outline, table = format_years,
    reading = tag_returns_reading, verdict = tag_returns_verdict,
    cautions = describe_part_year, upgrade = upgrade_tag_returns,
    limits = function(fit, level, type) {
      call_tag_returns(fit$settings, level)$rows
    },
    error_df = function(fit) fit$settings$dispersion_df,
    pictures = function(fit) {
      list(estimates = plot_yearly_rates, residuals = plot_return_residuals)
    },
    coefficients = function(fit, level) {
      rows <- fit$settings$effects
      df <- fit$settings$dispersion_df
      if (!is.null(rows)) {
        new_table(c(rows[-1], symmetric_limits(rows, level, df)))
      }
    },
    comparison = list(
      methods = names(tag_returns_methods), name = tag_returns_name,
      data = function(fit) fit$settings[c("released", "recovered")],
      nested = is_nested_returns,
      dispersion = function(each) each[[length(each)]]
    )
  )
}

is_instantaneous <- function(fit) {
  tag_returns_methods[[fit$method]]$instantaneous
}

# In format 2, each column of returns lasted one year.
upgrade_tag_returns <- function(fit) {
  if (fit$format == 2 && !is_instantaneous(fit)) {
    fit$settings$model$duration <- rep(1, length(fit$settings$occasion))
  }
  fit
}

# Hoenig's model of mixed tags is a special case of Brownie's with free rates.
is_nested_returns <- function(small, large) {
  a <- small$settings$model
  b <- large$settings$model
  rates <- c("survival", "recovery")
  if (!a$instantaneous) {
    return(!b$instantaneous && all(mapply(is_spanned, a[rates], b[rates])))
  }
  if (!b$instantaneous) {
    free <- vapply(b[rates], function(x) x$columns == sum(x$used), TRUE)
    return(a$mixed && all(free))
  }
  fishing <- c("levels", "effort")
  a$tagged == b$tagged && a$mixed >= b$mixed &&
    (b$levels > 1 || identical(a[fishing], b[fishing]))
}

#' @export
predict.saiho_tag_returns <- function(object, ...) {
  check_no_dots(...)
  fitted(object)
}

#' @export
simulate.saiho_tag_returns <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  settings <- check_fit(object)$settings
  release <- match(object$observations$release, settings$occasion)
  simulate_counts(object, nsim, seed, release, settings$released)
}
