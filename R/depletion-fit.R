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

depletion_terms <- function(method) {
  c("N", "p", switch(method, schnute = "p1", declining = "p_ratio"))
}

# One field of every term, site by site. C sees only the passes analysed, so its
# N leaves out any earlier catch.
term_values <- function(result, method, field, earlier_catch = 0) {
  values <- unname(result[paste0(depletion_terms(method), "_", field)])
  values[[1]] <- values[[1]] + earlier_catch
  do.call(by_term, values)
}

limits_from_c <- function(result, method, earlier_catch) {
  list(
    conf.low = term_values(result, method, "low", earlier_catch),
    conf.high = term_values(result, method, "high", earlier_catch)
  )
}

refit_depletion <- function(fit, level = fit$level, type = "profile") {
  options <- options_for_c(fit$method, fit$settings, level, type)
  call_depletion(survey_for_c(fit), options)
}

# N and the status of each site, for a fit whose method or settings were
# changed.
refitted_abundance <- function(fit, level = fit$level) {
  result <- refit_depletion(fit, level)
  values <- result[c("N_value", "N_low", "N_high")]
  names(values) <- c("estimate", "conf.low", "conf.high")
  new_table(c(
    list(group = fit$sites$group),
    lapply(values, `+`, fit$sites$earlier_catch), result["status"]
  ))
}

call_depletion <- function(survey, options) {
  result <- .Call(C_depletion_fit, survey, options)
  c(result$sites, result[names(result) != "sites"])
}

new_depletion_fit <- function(survey, method, level, settings) {
  for_c <- survey_for_c(survey, settings)
  result <- call_depletion(for_c, options_for_c(method, settings, level))
  observed <- survey$observations
  new_fit(
    "depletion", method, level, survey$groups, settings,
    estimates = depletion_estimates(result, method, survey$sites),
    covariance = depletion_covariance(result, method),
    diagnostics = depletion_diagnostics(result, method, for_c$passes),
    observations = new_table(c(observed, list(
      .fitted = result$expected, .resid = observed$catch - result$expected,
      .pearson = result$residual
    ))),
    input_rows = survey$input_rows,
    sites = new_table(c(survey$sites, result["dispersion_df"])),
    earlier_passes = survey$earlier_passes, survival = survey$survival
  )
}

depletion_estimates <- function(result, method, sites) {
  terms <- depletion_terms(method)
  new_table(c(
    list(
      group = rep(sites$group, each = length(terms)),
      term = rep(terms, nrow(sites)),
      estimate = term_values(result, method, "value", sites$earlier_catch),
      std.error = sqrt(term_values(result, method, "variance"))
    ),
    limits_from_c(result, method, sites$earlier_catch)
  ))
}

depletion_covariance <- function(result, method) {
  n_n <- result$N_variance
  n_p <- result$covariance
  third <- switch(method,
    # p1 is the first catch over N.
    schnute = c(
      lapply(list(n_n, n_p), `*`, -result$p1_value / result$N_value),
      list(result$p1_variance)
    ),
    declining = result[c("N_with_ratio", "p_with_ratio", "p_ratio_variance")]
  )
  if (is.null(third)) {
    return(by_term(n_n, n_p, n_p, result$p_variance))
  }
  covariance <- by_term(
    n_n, n_p, third[[1]], n_p, result$p_variance, third[[2]],
    third[[1]], third[[2]], third[[3]]
  )
  replace(covariance, is.na(covariance), NA)
}

depletion_diagnostics <- function(result, method, passes) {
  new_table(c(
    list(
      group = seq_along(passes), method = rep(method, length(passes)),
      status = result$status, nobs = passes
    ),
    result[c("statistic", "df", "p.value", "dispersion")],
    likelihood_columns(result$logLik, length(depletion_terms(method)))
  ))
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
  if (type == "symmetric") {
    df <- replace(fit$sites$dispersion_df, in_whole_fish(fit$method), Inf)
    limits <- symmetric_limits(fit$estimates, level, df)
    limits$conf.low <- pmax(0, limits$conf.low)
    return(limits)
  }
  if (type == "calibrated") {
    check_calibration(fit)
  }
  result <- refit_depletion(fit, level, type)
  limits_from_c(result, fit$method, fit$sites$earlier_catch)
}

# All that each site has given up, before `start` too.
total_catch <- function(fit) {
  passes <- fit$observations
  sum_by(passes$catch, passes$group, group_count(fit)) + fit$sites$earlier_catch
}
