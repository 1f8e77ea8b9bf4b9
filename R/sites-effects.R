# What the series of a survey share, as coefficients of the user's formula.

# The draws of the coefficients, with a column for each of the model matrix. Any
# that only repeats others is NA. They are worked out only when asked for, since
# the time grows as the cube of their number.
coefficient_draws <- function(fit) {
  settings <- fit$settings
  draws <- settings$draws
  if (isTRUE(settings$format_2_model)) {
    return(draws$coefficients)
  }
  rows <- distinct_rows(settings$variables)
  logits <- Reduce(`+`, Map(function(term, effect) {
    term$value * t(effect$draws - effect$mean)[term$level, , drop = FALSE]
  }, term_rows(settings$terms, rows), draws$fixed))
  # With its mean put back, a random intercept is about zero.
  means <- Reduce(`+`, lapply(draws$random, `[[`, "mean"), 0)
  logits <- logits - rep(means, each = length(rows))
  x <- fixed_matrix(fit, take_rows(settings$variables, rows))
  t(qr.coef(qr(x, tol = 1e-10), logits))
}

# The first of each set of rows that are alike, and have nothing missing.
distinct_rows <- function(table) {
  if (length(table) == 0) {
    return(1L)
  }
  labels <- crossed_labels(lapply(table, function(x) match(x, x, NA, NA)))
  which(!duplicated(labels) & !is.na(labels))
}

fixed_matrix <- function(fit, variables, name = "capture") {
  fitted <- fit$settings$variables
  constant <- names(Filter(is_constant_factor, fitted))
  variables[intersect(constant, names(variables))] <- list(1)
  apply_recipe(fit$settings$recipe, name, variables)
}

sites_coefficients <- function(fit, level = fit$level) {
  draws <- fit$settings$draws
  all <- cbind(
    coefficient_draws(fit), "log(p_ratio)" = draws$log_ratio, draws$sd
  )
  limits <- apply(
    all, 2, stats::quantile, (1 + c(-level, 0, level)) / 2, TRUE, FALSE
  )
  rows <- new_table(list(
    term = colnames(all), estimate = unname(limits[2, ]),
    std.error = unname(apply(all, 2, stats::sd)),
    conf.low = unname(limits[1, ]), conf.high = unname(limits[3, ])
  ))
  if (isTRUE(fit$settings$format_2_model)) with_modes(rows, fit) else rows
}

is_nested_capture <- function(small, large) {
  x <- lapply(list(small, large), function(fit) {
    if (isTRUE(fit$settings$format_2_model)) {
      return(t(fit$settings$model$design))
    }
    fixed_matrix(fit, fit$settings$variables)
  })
  complete <- !is.na(rowSums(x[[1]]) + rowSums(x[[2]]))
  x <- lapply(x, function(x) x[complete, , drop = FALSE])
  identical(small$settings$model$effort, large$settings$model$effort) &&
    all(names(small$settings$factors) %in% names(large$settings$factors)) &&
    all(abs(qr.resid(qr(x[[2]]), x[[1]])) <= 1e-6 * max(abs(x[[1]])))
}
