# Handing open-population models to C, and laying its estimates out by occasion.

# Returns what estimate_by_formulas() does, and for each model its `fits`. The
# `source` of a row is its place in that model's covariance matrix.
estimate_by_likelihood <- function(study, settings, threshold) {
  # fit_cjs() has no `recruitment`, and leaves the unmarked fish out.
  full <- !is.null(settings$recruitment)
  fits <- fit_open_models(study, settings, threshold)
  rows <- bind_rows(Map(function(model, fit) {
    own <- list(
      time = study$time, fished = study$fished[, model$groups, drop = FALSE],
      release_only = study$release_only[model$groups]
    )
    model_rows(model, fit, own, full)
  }, settings$models, fits))
  if (full) {
    fraction <- jolly_rows(study, "marked_fraction", threshold)
    fraction[c("source", "slope")] <- list(NA_real_, NA_real_)
    rows <- bind_rows(list(fraction, rows))
  }
  expected <- unlist(lapply(fits, `[[`, "expected"))
  list(rows = rows, expected = expected, fits = fits)
}

# A result for each of the settings' models. `quantity` is an `open_quantity` of
# C, and `products(model, fished)` lists the cells `from` and `to` of each one
# wanted.
fit_open_models <- function(study, settings, threshold, quantity = "terms",
                            products = skipping_products) {
  blocks <- lapply(settings$models, split_model, length(study$time))
  fits <- .Call(C_open_model_fit, lapply(
    unlist(blocks, recursive = FALSE), function(model) {
      wanted <- products(model, study$fished[, model$groups, drop = FALSE])
      c(
        model_for_c(model, study, settings, threshold), lapply(wanted, `-`, 1L),
        quantity = quantity
      )
    }
  ))
  if (!all(is.finite(vapply(fits, `[[`, 0, "log_lik")))) {
    abort_data("The `known` rates together make some captures impossible.")
  }
  fits <- split(fits, rep(seq_along(blocks), lengths(blocks)))
  unname(Map(function(model, blocks, fits) {
    from <- products(model, study$fished[, model$groups, drop = FALSE])$from
    join_fits(model, blocks, fits, from, quantity == "terms")
  }, settings$models, blocks, fits))
}

model_for_c <- function(model, study, settings, threshold) {
  first <- model$groups[1]
  fished <- study$fished[, model$groups]
  full <- !is.null(settings$recruitment)
  check_model_size(model, if (full) sum(fished) else 0)
  unmarked <- if (isTRUE(settings$recruitment)) "recruits" else "no_recruits"
  # Where a rate is not used, every fish survives and none is caught.
  known <- function(rate, idle) {
    value <- rate$known %||% rep(NA_real_, length(rate$used))
    replace(value, !rate$used & is.na(value), idle)
  }
  rates <- lapply(model[c("survival", "capture")], function(rate) {
    rate[["each_fish"]] %||% rate
  })
  c(study_for_c(study, model$groups), rates, list(
    known = c(known(rates$survival, 1), known(rates$capture, 0)),
    fish = model[["fish"]] %||% list(seen = raw(), count = double()),
    unmarked = if (full) unmarked else "marked_only",
    survivals = model$survival$levels, captures = model$capture$levels,
    first_sample = first_sample(study, first) - 1L, threshold = threshold[first]
  ))
}

# The time of a fit grows as the cube of this.
most_parameters <- 500

check_model_size <- function(model, entries) {
  size <- model$survival$columns + model$capture$columns + entries
  if (size > most_parameters) {
    abort_limit(
      sprintf(
        "This model has %d parameters, of %d at most.", size, most_parameters
      ),
      "Make survival or capture constant, or join some occasions."
    )
  }
}

# The first occasion on which a group's unmarked fish were sampled.
first_sample <- function(study, group) {
  fished <- which(study$fished[, group])
  c(fished[seq_along(fished) > study$release_only[group]], 1L)[1]
}

# Those whose survival, to the group's next occasion, is a product of several.
skipping_occasions <- function(model, fished) {
  spanned <- is_modelled(model$survival) & !fished
  which(fished & c(spanned[-1], FALSE))
}

skipping_products <- function(model, fished) {
  from <- skipping_occasions(model, fished)
  list(from = from, to = which(fished)[match(from, which(fished)) + 1])
}

# `study` has only the model's own groups.
model_rows <- function(model, fit, study, full) {
  n <- length(study$time)
  terms <- if (full) c("M", "N", "phi", "B", "p") else c("phi", "p")
  rows <- estimate_grid(model$groups, terms, n)
  source <- estimate_sources(model, rows, study)
  if (full && study$release_only) {
    source[rows$index == 1 & rows$term %in% c("N", "B", "p")] <- NA
  }
  cell <- cbind(rows$index, match(rows$group, model$groups))
  source[!study$fished[cell]] <- NA
  rows <- new_table(c(
    rows, take_rows(fit$estimates, source),
    list(source = source, slope = rep(1, length(source)))
  ))
  why <- ifelse(fished_before(study)[cell], "last_occasion", "first_occasion")
  why[!study$fished[cell]] <- "not_fished"
  rows$note[is.na(source)] <- why[is.na(source)]
  power <- rep(1, length(source))
  power[rows$term == "phi"] <- replace(
    model$survival$duration, skipping_occasions(model, study$fished), 1
  )
  rows <- raise_rows(rows, replace(power, is.na(source), 1))
  with_known_rows(rows, model, study$fished)
}

# Where open_estimands() in C puts each row's estimate, or NA if nowhere. The
# entries before an occasion are the B of the one fished before it.
estimate_sources <- function(model, rows, study) {
  n <- length(study$time)
  level_of <- function(rate) ifelse(rate$used, rate$level + 1, NA)
  skipping <- skipping_occasions(model, study$fished)
  rates <- model$survival$levels + model$capture$levels
  fish <- rates + length(skipping)
  sources <- list(
    phi = replace(
      level_of(model$survival), skipping, rates + seq_along(skipping)
    ),
    p = model$survival$levels + level_of(model$capture),
    M = fish + seq_len(n), N = fish + n + seq_len(n),
    B = fish + 2 * n + next_fished(study)[, 1]
  )
  unsplit(sources[sort(unique(rows$term))], factor(rows$term))
}

model_covariance <- function(fit, rows, dispersion) {
  size <- length(fit$estimates$value)
  slope <- ifelse(is.na(rows$variance), NA, rows$slope)
  covariance <- matrix(fit$covariance, size)[rows$source, rows$source] *
    tcrossprod(slope)
  covariance[rows$note == "known", ] <- covariance[, rows$note == "known"] <- 0
  diag(covariance) <- rows$variance
  dispersion * replace(covariance, is.na(covariance), NA)
}

# The effects on the logit scale, worked back from the fitted rates. An effect
# that rests on a confounded rate, or on one at its boundary, is NA.
logit_effects <- function(model, fit, dispersion,
                          rates = c("survival", "capture")) {
  if (has_traits(model)) {
    return(trait_effects(model, fit, dispersion))
  }
  covariance <- matrix(fit$covariance, length(fit$estimates$value))
  first <- stats::setNames(c(0, model$survival$levels), rates)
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
  residuals <- qr.resid(decomposition, diag(ncol(x)))
  structure(
    replace(weights, is.na(weights), 0), lost = colSums(residuals^2) > 1e-12
  )
}
