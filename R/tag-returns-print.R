# The words and pictures for a fit by fit_tag_returns().

tag_returns_name <- function(fit) {
  model <- fit$settings$model
  if (!is_instantaneous(fit)) {
    return(model_name(fit))
  }
  shared <- if (all(model$effort == 1)) "constant" else "by effort"
  paste0(
    "F ", if (model$levels > 1) "by year" else shared,
    if (!model$mixed) ", new tags not mixed"
  )
}

tag_returns_outline <- function(fit) {
  x <- fit$settings
  c(
    sprintf(
      "%s of %s fish in all; %s returned in %s.",
      count_of(sum(x$released > 0), "release"), format_number(sum(x$released)),
      format_number(sum(x$recovered)), count_of(length(x$occasion), "year")
    ),
    describe_model(fit, tag_returns_name(fit))
  )
}

# A line for each year, and then one for M.
format_years <- function(fit) {
  rows <- fit$estimates
  years <- fit$settings$occasion
  columns <- lapply(setdiff(rows$term, "M"), function(term) {
    own <- estimates_of(fit, term)
    own <- take_rows(own, match(years, own$occasion))
    limits <- format_interval(own$conf.low, own$conf.high)
    stats::setNames(
      list(dash_for_na(own$estimate), replace(limits, is.na(own$conf.low), "")),
      c(term, paste(format_level(fit$level), "interval"))
    )
  })
  natural <- estimates_of(fit, "M")
  c(
    format_table(c(list(year = paste(years)), unlist(columns, FALSE))),
    sprintf(
      "M is %s (%s).", dash_for_na(natural$estimate),
      format_interval(natural$conf.low, natural$conf.high)
    )[seq_len(nrow(natural))]
  )
}

tag_returns_reading <- function(fit) {
  confounded <- list_noted("confounded", fit, fit$estimates$term)
  c(
    if (!is_instantaneous(fit)) {
      "S is the survival through each year, and f the share returned in it."
    } else {
      sprintf(
        "F is fishing mortality and M natural, if %s of tags caught come back.",
        format_percent(fit$settings$model$tagged)
      )
    },
    if (nzchar(confounded)) {
      sprintf("Confounded, and so not estimated: %s.", confounded)
    },
    describe_fit_test(fit$diagnostics, two_sided = FALSE),
    describe_dispersion(
      fit$diagnostics$dispersion, fit$settings$dispersion_df, fit$diagnostics$df
    )
  )
}

tag_returns_verdict <- function(fit) {
  noted <- function(note) list_noted(note, fit, fit$estimates$term)
  switch(fit$diagnostics$status,
    no_catch = "No tag came back, so little can be said.",
    too_few = "There are too few releases or years for this model's survival.",
    not_converged = "The search for the maximum did not settle.",
    poor_fit = paste(
      "The returns are not as the model expects. Look for a pattern by year or",
      "by time at large in `plot(fit, type = \"residuals\")`."
    ),
    sparse = sprintf(
      "The data fit a whole range of %s equally well. Try a simpler model.",
      noted("undetermined")
    ),
    boundary = sprintf(
      "At the end of the possible range: %s. Go by the intervals.",
      noted("boundary")
    )
  )
}

describe_part_year <- function(fit) {
  last <- max(fit$settings$occasion)
  if (isTRUE(fit$settings$part_year)) {
    sprintf(
      paste(
        "The returns of %d stop earlier in their year at large than those of",
        "other years. If that year is unfinished, its %s is too low: give",
        "`last_year = %d`."
      ),
      last, if (is_instantaneous(fit)) "F" else "f", last - 1
    )
  }
}

plot_yearly_rates <- function(fit, level = fit$level) {
  rows <- estimates_at(fit, check_level(level), NULL)
  rows <- rows[!is.na(rows$occasion) & !is.na(rows$estimate), ]
  rows$term <- factor(rows$term, unique(fit$estimates$term))
  ggplot2::ggplot(rows, ggplot2::aes(.data$occasion, .data$estimate)) +
    ggplot2::geom_hline(yintercept = 0, colour = "grey80") +
    ggplot2::geom_pointrange(
      ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high),
      colour = ink$main, size = 0.3
    ) +
    whole_number_axis(rows$occasion) +
    (if (nrow(rows) > 0) ggplot2::facet_grid(term ~ ., scales = "free_y")) +
    ggplot2::labs(
      title = paste("Estimates with", format_level(level), "intervals"),
      subtitle = if (is_instantaneous(fit)) describe_main_estimate(fit, level),
      x = "Year", y = NULL
    )
}

plot_return_residuals <- function(fit) {
  cells <- fit$observations
  years <- fit$settings$occasion
  cells$x <- match(cells$occasion, years)
  cells$y <- -match(cells$release, years)
  releases <- seq_along(fit$settings$released)
  heat_map(fit, cells, cells$count, length(years)) +
    occasion_scale(
      ggplot2::scale_x_continuous, "Returned", years, seq_along(years)
    ) +
    occasion_scale(
      ggplot2::scale_y_continuous, "Released", years[releases], -releases
    ) +
    ggplot2::labs(title = "Returns, observed against expected")
}
