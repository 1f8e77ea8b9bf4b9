# Handing arranged passes to C, and building the fit from what comes back.

# `x` is a fit, or a survey from arrange_passes(): they share these tables.
survey_for_c <- function(x, settings = x$settings) {
  passes <- unclass(x$observations)
  sites <- unclass(x$sites)
  list(
    catch = passes$catch, effort = passes$effort,
    passes = tabulate(passes$group, length(sites$group)),
    counts = sites$counts, earlier_catch = sites$earlier_catch,
    linked = is_linked(settings), exponential = settings$link != "linear",
    survival = x$survival$survival
  )
}

options_for_c <- function(method, settings, level, type = "profile") {
  c(
    list(
      method = method, ricker = settings$ricker, prior = settings$prior,
      p_ratio = ratio_range(settings$p_ratio),
      format_2_model = isTRUE(settings$format_2_model),
      level = level, joint = type == "joint", calibrated = type == "calibrated"
    ),
    dispersion_for_c(settings$dispersion)
  )
}

# C sees only the passes analysed, so its N leaves out any earlier catch.
depletion_estimates <- function(result, method, sites) {
  of_n <- c("N_value", "N_low", "N_high")
  result[of_n] <- lapply(result[of_n], `+`, sites$earlier_catch)
  terms <- c("N", "p", depletion_methods[[method]]$third_term)
  new_estimates(result, terms, c("N_", "p_", "third_")[seq_along(terms)])
}

refit_depletion <- function(fit, level = fit$level, type = "profile") {
  options <- options_for_c(fit$method, fit$settings, level, type)
  call_depletion(survey_for_c(fit), options)
}

# N and the status of each site, for a fit whose method or settings were
# changed.
refitted_abundance <- function(fit, level = fit$level) {
  result <- refit_depletion(fit, level)
  rows <- depletion_estimates(result, fit$method, fit$sites)
  new_table(c(filter_rows(rows, rows$term == "N"), result["status"]))
}

call_depletion <- function(survey, options) {
  result <- .Call(C_depletion_fit, survey, options)
  c(result$sites, result[names(result) != "sites"])
}

new_depletion_fit <- function(survey, method, level, settings) {
  for_c <- survey_for_c(survey, settings)
  result <- call_depletion(for_c, options_for_c(method, settings, level))
  observed <- survey$observations
  observed <- new_table(c(observed, list(
    .fitted = result$expected, .resid = observed$catch - result$expected,
    .pearson = result$residual
  )))
  runs <- sites_with_runs(observed, depletion_methods[[method]])
  result$status[runs[result$status[runs] == "ok"]] <- "runs"
  new_fit(
    "depletion", method, level, survey$groups, settings,
    estimates = depletion_estimates(result, method, survey$sites),
    covariance = depletion_covariance(result, method),
    diagnostics = new_diagnostics(
      method, result$status, for_c$passes, result, result$dispersion,
      result$logLik, npar = 2 + length(depletion_methods[[method]]$third_term)
    ),
    observations = observed, input_rows = survey$input_rows,
    sites = new_table(c(survey$sites, result["dispersion_df"])),
    earlier_passes = survey$earlier_passes, survival = survey$survival
  )
}

depletion_covariance <- function(result, method) {
  n_p <- result$covariance
  if (is.null(depletion_methods[[method]]$third_term)) {
    stopifnot("declare the method's `third_term`" = is.na(result$third_value))
    return(by_term(result$N_variance, n_p, n_p, result$p_variance))
  }
  by_term(
    result$N_variance, n_p, result$N_with_third,
    n_p, result$p_variance, result$p_with_third,
    result$N_with_third, result$p_with_third, result$third_variance
  )
}

# Each pass of each simulated survey takes memory.
most_calibrated_passes <- 500

check_calibration <- function(fit) {
  if (max(fit$diagnostics$nobs) > most_calibrated_passes) {
    abort_limit(
      sprintf("Calibration takes up to %d passes.", most_calibrated_passes),
      "So long a series does not need it."
    )
  }
  scaled <- !fit$sites$counts | is.finite(fit$sites$dispersion_df) |
    fit$diagnostics$dispersion != 1
  skipped <- sum(scaled & !is.na(estimates_of(fit, "N")$conf.low), na.rm = TRUE)
  if (skipped > 0) {
    inform_saiho(
      sprintf("The usual interval is given%s.", at_groups(fit, skipped)),
      "Calibration needs counts, and a `dispersion` of 1 in `glance()`."
    )
  }
}

# A refit takes microseconds, so a fit stores only its own level's limits.
depletion_limits <- function(fit, level, type) {
  if (type == "calibrated") {
    check_calibration(fit)
  }
  depletion_estimates(refit_depletion(fit, level, type), fit$method, fit$sites)
}

# All that each site has given up, before `start` too.
total_catch <- function(fit) {
  passes <- fit$observations
  sum_by(passes$catch, passes$group, group_count(fit)) + fit$sites$earlier_catch
}
