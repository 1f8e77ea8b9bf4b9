# Handing arranged passes to C, and building the fit from what comes back.

# `x` is a fit, or a survey from arrange_passes(): they share these two tables.
survey_for_c <- function(x) {
  passes <- unclass(x$observations)
  sites <- unclass(x$sites)
  list(
    catch = passes$catch, effort = passes$effort,
    passes = tabulate(passes$group, length(sites$group)),
    counts = sites$counts, earlier_catch = sites$earlier_catch
  )
}

options_for_c <- function(method, settings, level, joint = FALSE) {
  c(
    list(
      method = match(method, depletion_methods) - 1L,
      ricker = settings$ricker, level = level, joint = joint
    ),
    dispersion_for_c(settings$dispersion)
  )
}

# C sees only the passes analysed, so its N leaves out any earlier catch.
limits_from_c <- function(result, earlier_catch) {
  list(
    conf.low = by_term(result$N_low + earlier_catch, result$p_low),
    conf.high = by_term(result$N_high + earlier_catch, result$p_high)
  )
}

new_depletion_fit <- function(survey, method, level, settings) {
  for_c <- survey_for_c(survey)
  options <- options_for_c(method, settings, level)
  result <- .Call(C_depletion_fit, for_c, options)
  observed <- survey$observations
  new_fit(
    "depletion", method, level, survey$groups, settings,
    estimates = depletion_estimates(result, survey$sites),
    covariance = by_term(
      result$N_variance, result$covariance, result$covariance, result$p_variance
    ),
    diagnostics = depletion_diagnostics(result, method, for_c$passes),
    observations = new_table(c(observed, list(
      .fitted = result$expected, .resid = observed$catch - result$expected,
      .pearson = result$residual
    ))),
    input_rows = survey$input_rows,
    sites = new_table(c(survey$sites, result["dispersion_df"])),
    earlier_passes = survey$earlier_passes
  )
}

depletion_estimates <- function(result, sites) {
  new_table(c(
    list(
      group = rep(sites$group, each = 2),
      term = rep(c("N", "p"), nrow(sites)),
      estimate = by_term(result$N + sites$earlier_catch, result$p),
      std.error = sqrt(by_term(result$N_variance, result$p_variance))
    ),
    limits_from_c(result, sites$earlier_catch)
  ))
}

depletion_diagnostics <- function(result, method, passes) {
  new_table(list(
    group = seq_along(passes), method = rep(method, length(passes)),
    status = depletion_statuses[result$status + 1], nobs = passes,
    statistic = result$statistic, df = result$df, p.value = result$p_value,
    dispersion = result$dispersion, logLik = result$log_lik,
    AIC = 2 * 2 - 2 * result$log_lik
  ))
}

# A refit takes microseconds, so a fit stores only its own level's limits.
depletion_limits <- function(fit, level, type) {
  if (type == "symmetric") {
    limits <- symmetric_limits(fit$estimates, level, fit$sites$dispersion_df)
    limits$conf.low <- pmax(0, limits$conf.low)
    return(limits)
  }
  options <- options_for_c(fit$method, fit$settings, level, type == "joint")
  result <- .Call(C_depletion_fit, survey_for_c(fit), options)
  limits_from_c(result, fit$sites$earlier_catch)
}

# All that each site has given up, before `start` too.
total_catch <- function(fit) {
  passes <- fit$observations
  sum_by(passes$catch, passes$group, group_count(fit)) + fit$sites$earlier_catch
}
