# Groups of a joint model that share no parameter are fitted apart, which is far
# quicker, and their results joined.

# Models of their own. The rows of the whole that each covers are its `cells`.
split_model <- function(model, occasions) {
  group <- rep(seq_along(model$groups), each = occasions)
  rates <- model[c("survival", "capture")]
  block <- if (has_traits(model)) 1 else independent_sets(rates, group)
  if (max(block) == 1) {
    return(list(model))
  }
  lapply(unname(split(seq_along(group), block[group])), function(cells) {
    c(
      list(groups = model$groups[unique(group[cells])], cells = cells),
      lapply(rates, function(rate) {
        by_cell <- intersect(c("duration", "known"), names(rate))
        c(design_of_rows(rate, cells), lapply(rate[by_cell], `[`, cells))
      })
    )
  })
}

# What C would have returned for the whole model: perhaps its `rates`, and then
# the products that begin in the cells `from`.
join_fits <- function(model, blocks, fits, from, rates) {
  if (length(fits) == 1) {
    return(fits[[1]])
  }
  part <- function(name) lapply(unname(fits), `[[`, name)
  before <- rates * cumsum(c(model$survival$levels, model$capture$levels))
  places <- lapply(blocks, function(block) {
    c(
      if (rates) c(block$survival$source, before[1] + block$capture$source),
      before[2] + which(from %in% block$cells)
    )
  })
  covariance <- diag(0, sum(lengths(places)))
  for (i in seq_along(fits)) {
    covariance[places[[i]], places[[i]]] <- fits[[i]]$covariance
  }
  groups <- unlist(lapply(blocks, `[[`, "groups"))
  expected <- matrix(unlist(part("expected")), ncol = length(groups))
  list(
    estimates = take_rows(bind_rows(part("estimates")), order(unlist(places))),
    expected = expected[, order(groups)], covariance = covariance,
    log_lik = sum(unlist(part("log_lik"))), rank = sum(unlist(part("rank"))),
    converged = all(unlist(part("converged")))
  )
}
