# The size of a run: all the fish that a Jolly-Seber study ever had.

# For each group, as the rows of a fit's estimates.
run_sizes <- function(fit, level, gross) {
  study <- fit$study
  settings <- fit$settings
  if (fit$method != "ml") {
    formulas <- list(survival = ~time, capture = ~time)
    settings <- c(settings, rate_models(study, formulas, NULL, FALSE))
  }
  c_hat <- fit_dispersion(fit)
  estimate <- function(settings) {
    fits <- fit_open_models(
      study, settings, allowed_rise(c_hat, level),
      if (gross) "gross_run" else "run"
    )
    bind_rows(lapply(fits, `[[`, "estimates"))
  }
  rows <- estimate(settings)
  confounded <- rows$note == "confounded"
  if (any(confounded)) {
    inform_saiho(
      paste(
        "Capture on the first and last occasions cannot be estimated, so is",
        "taken as certain."
      ),
      "The total is too low if many fish were there then. Try `capture = ~1`."
    )
    settings$models[confounded] <- lapply(
      settings$models[confounded], with_certain_ends, study
    )
    rows <- estimate(settings)
  }
  new_table(list(
    estimate = rows$value, std.error = sqrt(c_hat$value * rows$variance),
    conf.low = rows$low, conf.high = rows$high
  ))
}

with_certain_ends <- function(model, study) {
  fished <- which(study$fished[, model$groups])
  ends <- c(fished[1], utils::tail(fished, 1))
  known <- model$capture$known %||% rep(NA_real_, length(study$time))
  model$capture$known <- replace(known, ends[is.na(known[ends])], 1)
  model
}
