# Models with traits of single fish. Each rate's design is that of a typical
# fish, as any other model's is. Its `each_fish` is the design that C fits, with
# those same cells first, and then a run of occasions for every fish.

traits_used <- function(formulas, study) {
  used <- unlist(lapply(formulas, all.vars))
  intersect(names(study$histories$traits), used)
}

has_traits <- function(model) {
  !is.null(model[["fish"]])
}

trait_designs <- function(formulas, frame, used, study) {
  fish <- fish_at_large(study, traits_used(formulas, study))
  typical <- lapply(fish$traits, typical_trait, abs(fish$count))
  n <- length(study$time)
  cell <- rep((fish$group - 1L) * n, each = n) + seq_len(n)
  since <- seq_len(n) - rep(fish$first, each = n)
  exposed <- list(survival = since >= 0, capture = since > 0)
  whole <- new_table(c(
    take_rows(frame, c(seq_len(nrow(frame)), cell)),
    Map(function(usual, own) {
      c(rep(usual, nrow(frame)), rep(own, each = n))
    }, typical, fish$traits)
  ))
  designs <- Map(function(formula, name) {
    own <- used[[name]]
    trait_design(formula, name, whole, c(own, own[cell] & exposed[[name]]), own)
  }, formulas, names(formulas))
  c(designs, list(
    fish = c(fish[c("seen", "count", "group")], list(cell = cell)),
    traits = list(typical = typical, values = fish$traits)
  ))
}

# Those that were released before the last occasion.
fish_at_large <- function(study, names) {
  histories <- study$histories
  seen <- histories$seen != as.raw(0)
  first <- max.col(t(seen), "first")
  large <- which(
    first < nrow(seen) & histories$count != 0 &
      (histories$count > 0 | colSums(seen) > 1)
  )
  if (length(large) == 0) {
    abort_unsupported("No fish was released, so its traits can show nothing.")
  }
  where <- function(i) {
    rows <- histories$rows[large[i]]
    tag <- histories$tag[large[i]]
    tags <- if (!is.null(tag)) quoted(group_labels(list(tag)))
    place(paste0(sprintf("tag %s, in ", tags), in_row(rows)), rows)
  }
  traits <- take_rows(histories$traits[names], large)
  check_each(names, function(name) {
    rule <- "must be known for every fish released"
    check_elements(is.na(traits[[name]]), traits[[name]], name, rule, where)
  })
  list(
    seen = histories$seen[, large], count = histories$count[large],
    group = histories$group[large], first = first[large], traits = traits
  )
}

# The mean of a number, and otherwise the commonest value.
typical_trait <- function(x, fish) {
  if (is.numeric(x)) {
    return(stats::weighted.mean(x, fish))
  }
  kinds <- unique(x)
  kinds[which.max(sum_by(fish, match(x, kinds), length(kinds)))]
}

# `wanted` is where the rate applies in `frame`, and `used` the same for the
# typical fish alone.
trait_design <- function(formula, name, frame, wanted, used) {
  check_formula(formula, name)
  wanted <- matrix(wanted, nrow(used))
  if (!any(used)) {
    abort_unsupported(sprintf("Every `%s` is known, so has no formula.", name))
  }
  variables <- formula_frame(formula, name, frame, wanted)
  x <- formula_matrix(formula, name, variables, "for every fish")
  typical <- new_design(x[seq_len(sum(used)), , drop = FALSE], as.vector(used))
  fish <- seq_len(nrow(x))[-seq_len(sum(used))]
  kind <- kind_of_row(take_rows(variables, fish))
  stacked <- rbind(typical$terms, x[fish[!duplicated(kind)], , drop = FALSE])
  basis <- design_basis(stacked)
  design <- orthogonal_design(stacked, basis)
  own <- wanted[-seq_along(used)]
  level <- replace(integer(length(own)), own, typical$levels + kind - 1L)
  typical$columns <- ncol(design)
  typical$design <- design[seq_len(typical$levels), ]
  c(typical, list(
    variables = take_rows(variables, ifelse(used, cumsum(used), NA)),
    recipe = attr(x, "recipe"), basis = basis,
    each_fish = list(
      levels = nrow(design), columns = ncol(design), design = design,
      level = c(typical$level, level), used = as.vector(wanted)
    )
  ))
}

# Numbers the distinct rows as they first appear. Rows that are alike share a
# level, whose rate C then finds only once.
kind_of_row <- function(table) {
  kind <- rep(1L, nrow(table))
  for (column in lapply(table, unclass)) {
    pair <- kind + as.double(length(kind)) * match(column, column)
    kind <- match(pair, unique(pair))
  }
  kind
}

# A fish takes the durations and known rates of its group.
with_fish_cells <- function(model) {
  if (!has_traits(model)) {
    return(model)
  }
  cells <- c(seq_along(model$survival$used), model$fish$cell)
  model$survival$each_fish$duration <- model$survival$duration[cells]
  for (rate in c("survival", "capture")) {
    model[[rate]]$each_fish$known <- model[[rate]]$known[cells]
  }
  model
}

# Linear combinations ----------------------------------------------------------

# What the fit keeps of C's result: `theta`, and the `scaled` eigenvectors of
# its information, each of which is `null` or has its `sd`.
trait_parameters <- function(fit, dispersion) {
  vectors <- matrix(fit$vectors, length(fit$theta)) * fit$scale
  null <- seq_len(ncol(vectors)) <= ncol(vectors) - length(fit$values)
  list(
    theta = fit$theta, scaled = vectors, null = null,
    sd = sqrt(dispersion / fit$values)
  )
}

# The `estimate` and `std.error` of each row of `x` times a rate's effects, or
# NA where the data cannot give it.
combine_effects <- function(x, model, rate, parameters) {
  basis <- model[[rate]]$basis
  own <- seq_len(ncol(basis)) + (rate == "capture") * model$survival$columns
  weights <- orthogonal_design(x, basis)
  along <- weights %*% parameters$scaled[own, , drop = FALSE]
  null <- parameters$null
  unknown <- rowSums(along[, null, drop = FALSE]^2) >= 1e-8 * rowSums(along^2)
  variance <- along[, !null, drop = FALSE]^2 %*% parameters$sd^2
  known <- function(value) replace(as.vector(value), unknown, NA)
  list(
    estimate = known(weights %*% parameters$theta[own]),
    std.error = known(sqrt(variance))
  )
}

trait_effects <- function(model, fit, dispersion) {
  parameters <- trait_parameters(fit, dispersion)
  bind_rows(lapply(c("survival", "capture"), function(rate) {
    terms <- rownames(model[[rate]]$basis)
    each <- function(value) rep(value, length(terms))
    c(
      list(group = each(1L), rate = each(rate), term = terms),
      combine_effects(diag(length(terms)), model, rate, parameters)
    )
  }))
}

describe_typical_fish <- function(fit) {
  typical <- fit$settings$models[[1]]$traits$typical
  if (length(typical) > 0) {
    values <- vapply(typical, function(x) {
      if (is.numeric(x)) format_number(x) else paste(x)
    }, "")
    sprintf(
      "These are for a fish with %s; `predict()` and `plot()` give others.",
      list_of(paste(names(typical), values))
    )
  }
}
