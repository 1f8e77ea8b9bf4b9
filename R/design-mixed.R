# From a formula to the terms of a `mixed_model` in C, for any hierarchical fit.
#
# A term has the `level` of each row and its `value`. Factors keep one effect
# for each level, and not contrasts, so that every level has the same prior and
# no matrix grows with their number.

# A row whose label is missing takes the average of the levels.
new_term <- function(labels, value = 1) {
  level <- match(labels, unique(labels[!is.na(labels)]))
  list(
    level = replace(level, is.na(level), 1L),
    value = value * !is.na(level), labels = unique(labels[!is.na(labels)])
  )
}

# Whether each row of the `columns` lacks a value.
lacks_value <- function(columns, rows = nrow(columns)) {
  Reduce(`|`, lapply(columns, is.na), logical(rows))
}

# The labels of the crossed `columns`, or NA where any is missing.
crossed_labels <- function(columns) {
  lacking <- lacks_value(columns, length(columns[[1]]))
  replace(group_labels(columns), lacking, NA)
}

# The terms of a model `frame`. They span the columns of its model matrix, and
# begin with any intercept. `lacking` marks the rows with a variable missing.
fixed_terms <- function(frame, name, lacking) {
  uses <- attr(stats::terms(frame), "factors") > 0
  is_factor <- vapply(frame, is_factor_like, TRUE)
  parts <- lapply(seq_len(length(uses) / max(1, length(frame))), function(j) {
    factors <- uses[, j] & is_factor
    list(
      factors = frame[factors], alone = any(colSums(uses != factors) == 0),
      x = products_of(frame[uses[, j] & !is_factor], lacking)
    )
  })
  intercept <- matrix(1, nrow(frame), attr(stats::terms(frame), "intercept"))
  common <- do.call(cbind, c(list(intercept), lapply(parts, `[[`, "x")))
  check_terms(common, length(lacking), name, "on every row")
  constant <- colSums(common != 1) == 0
  common <- orthogonal_design(common[, order(!constant), drop = FALSE])
  c(
    lapply(asplit(common, 2), slope_term),
    do.call(c, lapply(parts, factor_terms))
  )
}

# Each product of one column from each of the numeric `variables`. A row that is
# `lacking` takes the mean where it has no value.
products_of <- function(variables, lacking) {
  x <- matrix(1, length(lacking))
  for (variable in lapply(variables, function(x) as.matrix(unclass(x)))) {
    x <- do.call(cbind, lapply(asplit(variable, 2), function(y) c(y) * x))
  }
  unknown <- is.na(x) & lacking
  replace(x, unknown, colMeans(x, na.rm = TRUE)[col(x)[unknown]])
}

# In standard deviations, unless a rare extreme would then have a very wide
# prior. Rounding lets data that differ by a rounding error give the same draws.
standardised <- function(x) {
  round(as.vector(x) / max(sqrt(mean(x^2)), abs(x) / 2, 1e-300), 9)
}

slope_term <- function(x) {
  constant <- diff(range(x)) <= 1e-9 * max(abs(x))
  new_term(rep(1, length(x)), if (constant) 1 else standardised(x))
}

# Each level's departure from the common intercept or slope. A slope can be
# about the mean if the levels have intercepts of their own.
factor_terms <- function(part) {
  labels <- if (length(part$factors) > 0) crossed_labels(part$factors)
  if (length(unique(labels[!is.na(labels)])) > 1) {
    lapply(asplit(part$x, 2), function(x) {
      centred <- part$alone && any(x != x[1])
      new_term(labels, standardised(x - centred * mean(x)))
    })
  }
}

term_sizes <- function(terms) {
  vapply(terms, function(term) length(term$labels), 0L, USE.NAMES = FALSE)
}

term_rows <- function(terms, rows) {
  lapply(terms, function(term) {
    replace(term, c("level", "value"), list(term$level[rows], term$value[rows]))
  })
}

is_intercept <- function(term) {
  length(term$labels) == 1 && all(term$value == 1)
}

# `scales` has one for an `intercept`, a standardised `slope` and a `factor`.
term_priors <- function(terms, scales) {
  kind <- ifelse(vapply(terms, is_intercept, TRUE), "intercept", "slope")
  scales[replace(kind, term_sizes(terms) > 1, "factor")]
}

# `prior` is the scale of each term's, and `information` each row's.
mixed_model <- function(terms, prior, information) {
  sizes <- term_sizes(terms)
  by_level <- function(x) {
    lapply(terms, function(term) {
      sum_by(x * term$value^2, term$level, length(term$labels))
    })
  }
  flat <- function(x) unlist(x, use.names = FALSE)
  places <- Map(`+`, lapply(terms, `[[`, "level"), cumsum(sizes) - sizes - 1L)
  list(
    levels = sizes, prior = as.double(prior), level = flat(places),
    value = as.double(flat(lapply(terms, `[[`, "value"))),
    weight = flat(lapply(by_level(1), function(x) x / max(sum(x), 1e-300))),
    information = flat(by_level(information))
  )
}

# For each term, its columns of the `effects` that C drew, and their weighted
# `mean` that the model takes off.
split_effects <- function(effects, model) {
  term <- rep(seq_along(model$levels), model$levels)
  lapply(unname(split(seq_along(term), term)), function(own) {
    draws <- effects[, own, drop = FALSE]
    mean <- drop(draws %*% model$weight[own]) * (length(own) > 1)
    list(draws = draws, mean = mean)
  })
}
