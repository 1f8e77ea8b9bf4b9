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
    model_name(fit), if (isFALSE(fit$settings$recruitment)) ", no recruits"
  )
}

is_nested <- function(small, large) {
  spans <- function(small, large) {
    all(vapply(c("survival", "capture"), function(rate) {
      x <- function(design) design$terms[design$level[design$used] + 1, ]
      misses <- qr.resid(qr(x(large[[rate]])), as.matrix(x(small[[rate]])))
      all(abs(misses) <= 1e-8 * max(abs(x(small[[rate]]))))
    }, TRUE))
  }
  recruits <- function(fit) isTRUE(fit$settings$recruitment)
  recruits(small) <= recruits(large) &&
    all(mapply(spans, small$settings$models, large$settings$models))
}
