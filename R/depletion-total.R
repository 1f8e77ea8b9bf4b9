# The total of removal series that were fitted one by one.

depletion_totals <- function(fit, members, set, weight, level) {
  if (need_capability(fit, "total", "totals") == "shared") {
    return(add_limits(members, set, weight))
  }
  bias <- if (anyDuplicated(set)) with_chain_seed(bootstrap_bias(fit, members))
  add_separate(fit, members, set, weight, level, as.vector(bias))
}

# The parametric bootstrap: each site is surveyed afresh at its estimates. A few
# such surveys give an infinite N, so each is held within the site's upper
# limit, or failing that within three times its estimate.
bootstrap_bias <- function(fit, members) {
  replicates <- as.integer(min(400, max(10, 4e4 %/% nobs(fit))))
  survey <- survey_for_c(fit)
  truth <- c(depletion_truth(fit), list(replicates = replicates))
  catches <- unlist(.Call(C_depletion_simulate, survey, truth))
  by_row <- c("effort", "survival", "passes", "counts")
  survey[by_row] <- lapply(survey[by_row], rep, replicates)
  survey$catch <- replace(catches, is.na(catches), 0)
  settings <- replace(fit$settings, "dispersion", 1)
  found <- call_depletion(
    survey, options_for_c(fit$method, settings, fit$level)
  )
  most <- ifelse(
    is.finite(members$conf.high), members$conf.high, 3 * members$estimate
  ) - fit$sites$earlier_catch
  fish <- ifelse(fit$sites$counts, round(truth$N), truth$N)
  rowMeans(matrix(pmin(found$N_value, most) - fish, length(fish)), na.rm = TRUE)
}
