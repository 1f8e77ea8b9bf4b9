# Handing open-population models to C, and laying its estimates out by occasion.

# Returns what estimate_by_formulas() does, and for each model its `fits`. The
# `source` of a row is its place in that model's covariance matrix.
estimate_by_likelihood <- function(study, settings, rise) {
  # An `unmarked_model` of src/open_model.h. fit_cjs() has no `recruitment`.
  unmarked <- 1L + (settings$recruitment %||% -1L)
  models <- lapply(settings$models, function(model) {
    first <- model$groups[1]
    c(study_for_c(study, model$groups), model[c("survival", "capture")], list(
      unmarked = unmarked, release_only = study$release_only[first],
      rise = rise[first]
    ))
  })
  fits <- .Call(C_open_model_fit, models)
  rows <- bind_rows(
    Map(model_rows, settings$models, fits, list(study), unmarked)
  )
  if (unmarked > 0) {
    fraction <- jolly_rows(study, "marked_fraction", rise)
    fraction[c("source", "slope")] <- list(NA_real_, NA_real_)
    rows <- bind_rows(list(fraction, rows))
  }
  expected <- unlist(lapply(fits, `[[`, "expected"))
  list(rows = rows, expected = expected, fits = fits)
}

model_rows <- function(model, fit, study, unmarked) {
  n <- length(study$time)
  terms <- if (unmarked > 0) c("M", "N", "phi", "B", "p") else c("phi", "p")
  rows <- estimate_grid(model$groups, terms, n)
  source <- estimate_sources(model, rows, n)
  if (unmarked > 0 && study$release_only[model$groups]) {
    source[rows$index == 1 & rows$term %in% c("N", "B", "p")] <- NA
  }
  rows <- new_table(c(
    rows, take_rows(fit$estimates, source),
    list(source = source, slope = rep(1, length(source)))
  ))
  ends <- ifelse(rows$index == 1, "first_occasion", "last_occasion")
  rows$note[is.na(source)] <- note_code(ends[is.na(source)])
  power <- rep(1, length(source))
  power[rows$term == "phi"] <- model$survival$duration
  raise_rows(rows, power)
}

# Where src/open_quantity.h puts each row's estimate, or NA if nowhere. The
# entries before an occasion are the B of the one before it.
estimate_sources <- function(model, rows, n) {
  level_of <- function(rate) ifelse(rate$used, rate$level + 1, NA)
  rates <- model$survival$levels + model$capture$levels
  sources <- list(
    phi = level_of(model$survival),
    p = model$survival$levels + level_of(model$capture),
    M = rates + seq_len(n), N = rates + n + seq_len(n),
    B = rates + 2 * n + c(2:n, NA)
  )
  unsplit(sources[sort(unique(rows$term))], factor(rows$term))
}

model_covariance <- function(fit, rows, dispersion) {
  size <- length(fit$estimates$value)
  slope <- ifelse(is.na(rows$variance), NA, rows$slope)
  covariance <- matrix(fit$covariance, size)[rows$source, rows$source] *
    tcrossprod(slope)
  diag(covariance) <- rows$variance
  dispersion * replace(covariance, is.na(covariance), NA)
}

# The effects on the logit scale, worked back from the fitted rates. An effect
# that rests on a confounded rate, or on one at its boundary, is NA.
logit_effects <- function(model, fit, dispersion) {
  covariance <- matrix(fit$covariance, length(fit$estimates$value))
  first <- c(survival = 0, capture = model$survival$levels)
  bind_rows(lapply(names(first), function(rate) {
    x <- model[[rate]]$terms
    levels <- first[[rate]] + seq_len(nrow(x))
    known <- !is.na(fit$estimates$variance[levels])
    levels <- levels[known]
    value <- fit$estimates$value[levels]
    weights <- effect_weights(x[known, , drop = FALSE])
    slopes <- weights / (value * (1 - value))
    variance <- colSums(slopes * (covariance[levels, levels] %*% slopes))
    lost <- attr(weights, "lost")
    list(
      group = rep(model$groups[1], ncol(x)), rate = rep(rate, ncol(x)),
      term = colnames(x),
      estimate = replace(colSums(weights * stats::qlogis(value)), lost, NA),
      std.error = replace(sqrt(dispersion * pmax(0, variance)), lost, NA)
    )
  }))
}

# A column for each effect, of weights on the logits of the rows of `x`, and
# which effects are `lost`: no weights can isolate them.
effect_weights <- function(x) {
  if (nrow(x) == 0) {
    return(structure(x, lost = rep(TRUE, ncol(x))))
  }
  decomposition <- qr(t(x), tol = 1e-10)
  weights <- qr.coef(decomposition, diag(ncol(x)))
  misses <- qr.resid(decomposition, diag(ncol(x)))
  structure(
    replace(weights, is.na(weights), 0), lost = colSums(misses^2) > 1e-12
  )
}
