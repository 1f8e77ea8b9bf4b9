# What anova() needs to know of fits to a tagging study; see R/fit-compare.R.

open_comparison <- function() {
  list(
    methods = "ml", data = function(fit) study_for_c(fit$study),
    name = comparison_name, nested = is_nested,
    dispersion = function(each) do.call(pmax, each)
  )
}

comparison_name <- function(fit) {
  paste0(
    model_name(fit), if (isFALSE(fit$settings$recruitment)) ", no recruits",
    if (length(known_in(fit)[[1]]) > 0) ", some rates known"
  )
}

is_nested <- function(small, large) {
  models <- c(small$settings$models[1], large$settings$models[1])
  if (!identical(known_in(small), known_in(large))) {
    return(FALSE)
  }
  if (any(vapply(models, has_traits, TRUE))) {
    return(all(mapply(has_terms, formula(small), formula(large))))
  }
  rates <- c("survival", "capture")
  spans <- function(a, b) all(mapply(is_spanned, a[rates], b[rates]))
  recruits <- function(fit) isTRUE(fit$settings$recruitment)
  recruits(small) <= recruits(large) &&
    all(mapply(spans, small$settings$models, large$settings$models))
}

known_in <- function(fit) {
  known <- unlist(lapply(fit$settings$models, function(model) {
    c(model$survival$known, model$capture$known)
  }))
  list(which(!is.na(known)), as.double(known[!is.na(known)]))
}

has_terms <- function(small, large) {
  labels <- function(formula) attr(stats::terms(formula), "term.labels")
  all(labels(small) %in% labels(large))
}
