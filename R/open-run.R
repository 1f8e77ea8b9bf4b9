# The size of a run: all the fish that a Jolly-Seber study ever had.

# For each group, as the rows of a fit's estimates.
run_sizes <- function(fit, level, gross) {
  study <- fit$study
  settings <- fit$settings
  if (!has_likelihood(fit)) {
    # With its own chance of capture, an empty occasion is as one not fished.
    study$fished <- study$fished & study$caught > 0
    formulas <- list(survival = ~time, capture = ~time)
    settings <- c(settings, rate_models(study, formulas, NULL, FALSE))
  }
  c_hat <- fit_dispersion(fit)
  estimate <- function(models, gross = FALSE) {
    fits <- fit_open_models(
      study, replace(settings, "models", list(models)),
      deviance_threshold(c_hat, level), if (gross) "gross_run" else "run"
    )
    bind_rows(lapply(fits, `[[`, "estimates"))
  }
  net <- identify_run(settings$models, study, estimate)
  with_passing <- estimate(net$models, TRUE)
  rows <- if (gross) with_passing else net$rows
  if (!gross) {
    mention_passing_fish(rows$value, with_passing$value, study$groups)
  }
  new_table(list(
    estimate = rows$value, std.error = sqrt(c_hat$value * rows$variance),
    conf.low = rows$low, conf.high = rows$high
  ))
}

# Takes capture as certain where that is needed for an estimate, and on as few
# occasions as will do. Returns the `models`, and the `rows` that they give.
identify_run <- function(models, study, estimate) {
  own <- models
  rows <- estimate(models)
  certain <- array(FALSE, dim(study$fished))
  for (occasions in uninformed_occasions(study)) {
    lacking <- which(is.na(rows$value) & colSums(occasions) > 0)
    if (length(lacking) > 0) {
      certain[, lacking] <- occasions[, lacking]
      models[lacking] <- lapply(own[lacking], with_certain_capture, occasions)
      rows <- estimate(models)
    }
  }
  mention_certain_capture(certain, study)
  warn_of_certain_catch(certain, study)
  list(models = models, rows = rows)
}

# Two matrices of occasions by groups. Until a fish is released, deaths cannot
# be told from arrivals, whatever the model of capture. Where capture varies
# freely, it is measured only if some marked fish is known to be alive before
# the occasion, and some after it. That is never so on the first or the last.
uninformed_occasions <- function(study) {
  counts <- occasion_counts(study)
  unreleased <- apply(study$released, 2, cumsum) == 0
  unmeasured <- counts$marked + counts$missed == 0 |
    counts$seen_again + counts$missed == 0
  list(study$fished & unreleased, study$fished & unmeasured)
}

with_certain_capture <- function(model, occasions) {
  known <- model$capture$known %||% rep(NA_real_, nrow(occasions))
  model$capture$known <- replace(
    known, occasions[, model$groups] & is.na(known), 1
  )
  model
}

mention_certain_capture <- function(certain, study) {
  if (any(certain)) {
    inform_saiho(
      sprintf(
        "Capture cannot be estimated, so is taken as certain, on occasion %s.",
        list_occasions(study, certain)
      ),
      "The total is too low if many fish were there then.",
      if (any(certain & fished_before(study) & is.na(next_fished(study)))) {
        "With `method = \"ml\", capture = ~1`, little of this is needed."
      }
    )
  }
}

# Below this share of the captures, the fish missed on those occasions are few
# beside the error of the run.
most_certain_share <- 0.05

warn_of_certain_catch <- function(certain, study) {
  share <- colSums(study$caught * certain) / colSums(study$caught)
  worst <- which.max(share)
  if (isTRUE(share[worst] > most_certain_share)) {
    warn_saiho(sprintf(
      paste(
        "The run and its limits may be much too low: %s of the captures%s were",
        "on occasions whose chance of capture is unknown, and was taken as 1."
      ),
      format_percent(share[worst]), in_group(study$groups, worst)
    ))
  }
}

# The share by which the fish that came and went must add to a run to be noted.
least_passing_share <- 0.05

mention_passing_fish <- function(net, gross, keys) {
  differs <- which(gross > (1 + least_passing_share) * net)
  if (length(differs) > 0) {
    figures <- sprintf(
      "from %s to %s%s", format_number(net[differs]),
      format_number(gross[differs]), in_group(keys, differs)
    )
    inform_saiho(
      "This run leaves out the fish that came and went between two occasions.",
      sprintf("`between = TRUE` raises it %s.", list_of(figures, most = 6)),
      "Use that for an escapement, such as from a carcass survey."
    )
  }
}
