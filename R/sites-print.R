# The words and pictures for a fit by fit_depletion_sites().

sites_outline <- function(fit) {
  marks <- fit$sites$marked
  c(
    depletion_outline(fit),
    paste0(
      "Capture: ", fit$settings$formulas, ".",
      if (any(marks > 0)) {
        sprintf(
          " Calibrated by %s marked fish%s.", format_number(sum(marks)),
          at_groups(fit, sum(marks > 0))
        )
      }
    )
  )
}

sites_reading <- function(fit) {
  ratio <- summarise_draws(cbind(exp(fit$settings$draws$log_ratio)), fit$level)
  c(
    if (any(fit$sites$marked > 0) && ratio$std.error > 0) {
      sprintf(
        "The marks put the second pass's chance at %s times the first's (%s).",
        format_number(ratio$estimate, 2),
        format_interval(ratio$conf.low, ratio$conf.high, 2)
      )
    } else {
      describe_ratio(fit$settings$p_ratio)
    },
    sprintf(
      "The median p is %s. It rests %s on a site's own catches: see %s.",
      format_number(stats::median(estimates_of(fit, "p")$estimate, TRUE), 2),
      format_percent(stats::median(fit$diagnostics$own_share)),
      "`own_share` in `glance()`"
    ),
    describe_pass_variation(fit)
  )
}

# Less overdispersion than this, in logit chance, is not worth a line.
least_pass_sd <- 0.2

describe_pass_variation <- function(fit) {
  sd <- fit$settings$draws$sd
  passes <- sd[, colnames(sd) == "sd(passes)"]
  if (isTRUE(mean(passes > least_pass_sd) > 0.975)) {
    "The catches are overdispersed, and the limits allow for that."
  }
}

sites_verdict <- function(fit) {
  switch(fit$diagnostics$status,
    too_few = if (nobs(fit) == 0) {
      "It was not fished, so has no estimate."
    } else {
      sprintf(
        paste(
          "There are too few sites to learn from: %d with fish and two passes,",
          "or with marks, where %d are needed. The priors decide much."
        ),
        informative_series(fit$settings$model), least_informative_series
      )
    },
    not_converged = paste(
      "The sampler did not settle, so the estimates and limits are rough.",
      "Try a simpler `capture`, or fit regions apart."
    ),
    poor_fit = paste(
      "Its catches disagree with the other sites', so their catchability may",
      "not suit it. Check its records, and `plot(fit, type = \"shrinkage\")`."
    ),
    no_catch = paste(
      "Nothing was caught. The fish that may have been missed are judged from",
      "the other sites."
    )
  )
}

sites_cautions <- function(fit) {
  c(describe_wide_spread(fit), describe_shallow_decline(fit))
}

# At this standard deviation, one series in twenty would have a chance of
# capture below 0.05 or above 0.95 even if the usual one were a half.
most_series_sd <- 1.5

describe_wide_spread <- function(fit) {
  sd <- stats::median(fit$settings$draws$sd[, 1])
  if (sd > most_series_sd) {
    sprintf(
      paste(
        "The chance of capture seems to differ greatly between series, by %s",
        "on the logit scale. Estimates and totals may then be far too high.",
        "If the sites are of two kinds, such as rich and poor, put that in",
        "`capture`."
      ),
      format_number(sd, 2)
    )
  }
}

# The survey as one series shows whether its catches can bound N at all.
describe_shallow_decline <- function(fit) {
  passes <- fit$observations
  place <- sequence(fit$diagnostics$nobs)
  paired <- fit$diagnostics$nobs[passes$group] > 1
  pooled <- function(x) vapply(1:2, function(i) sum(x[paired & place == i]), 0)
  if (any(fit$sites$marked > 0) || sum(pooled(passes$catch)) == 0) {
    return(NULL)
  }
  whole <- suppressWarnings(fit_depletion(
    round(pooled(passes$catch)), pooled(passes$effort), method = "declining",
    p_ratio = fit$settings$p_ratio
  ))
  if (whole$diagnostics$status == "prior_bound") {
    paste(
      "Overall the catches fall too little to rule out a very low p, so the",
      "upper limits lean on its prior. Marked fish at a few sites would help."
    )
  }
}

sites_working <- function(summary, shown) {
  list(
    c("Coefficients", format_data_frame(summary$coefficients)),
    format_observations(shown)
  )
}

sites_pictures <- function(fit) {
  list(
    estimates = plot_estimates, catchability = plot_catchability,
    shrinkage = plot_shrinkage,
    residuals = function(fit) plot_residuals(fit, "pass")
  )
}

# Those of each series' first pass. Format 2 kept no others.
series_covariates <- function(fit) {
  passes <- fit$settings$model$passes
  first <- if (isTRUE(fit$settings$format_2_model)) {
    seq_along(passes)
  } else {
    first_rows(passes)
  }
  take_rows(fit$settings$variables, first[fit$sites$source])
}

plot_catchability <- function(fit, along = NULL, level = fit$level) {
  columns <- c(series_covariates(fit), group_columns(fit))
  along <- check_choice(
    along %||% names(columns)[1], unique(names(columns)), "along"
  )
  rows <- estimates_at(fit, check_level(level), NULL)
  rows <- filter_rows(rows, rows$term == "p")
  rows$x <- columns[[along]]
  rows$own <- fit$diagnostics$own_share
  rows <- filter_rows(rows, !is.na(rows$x) & !is.na(rows$estimate))
  recipe <- fit$settings$recipe
  variables <- as.list(attr(recipe$terms, "variables"))[-1]
  is_factor <- attr(recipe$terms, "dataClasses") %in% c("factor", "ordered")
  as_factors <- unlist(lapply(variables[is_factor], all.vars))
  trend <- is.numeric(rows$x) &&
    along %in% setdiff(all.vars(recipe$terms), as_factors)
  ggplot2::ggplot(rows, ggplot2::aes(.data$x)) +
    ggplot2::geom_point(
      ggplot2::aes(y = .data$estimate, alpha = .data$own),
      size = if (nrow(rows) > 200) 0.6 else 1.8
    ) +
    (if (trend) catchability_curve(fit, along, range(rows$x), level)) +
    ggplot2::scale_alpha("Share from its own catches", range = c(0.25, 1)) +
    ggplot2::scale_y_continuous("p, on the first pass", limits = 0:1) +
    (if (!is.numeric(rows$x)) slanted_labels(rows$x)) +
    ggplot2::labs(
      title = "Catchability of each series", x = along,
      caption = if (trend) "The band is for the median site, all else typical."
    )
}

catchability_curve <- function(fit, along, range, level) {
  fixed <- all.vars(fit$settings$recipe$terms)
  covariates <- fit$settings$variables
  typical <- lapply(covariates[names(covariates) %in% fixed], function(x) {
    rep(sort(x)[ceiling(sum(!is.na(x)) / 2)], 50)
  })
  typical[[along]] <- seq(range[1], range[2], length.out = 50)
  curve <- data.frame(
    x = typical[[along]], predict(fit, new_table(typical), "confidence", level)
  )
  list(
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$lwr, ymax = .data$upr), curve,
      fill = ink$main, alpha = 0.18
    ),
    ggplot2::geom_line(ggplot2::aes(y = .data$fit), curve, colour = ink$main)
  )
}

plot_shrinkage <- function(fit, level = fit$level) {
  level <- check_level(level)
  rows <- rank_estimates(fit, level, "N")
  columns <- c("estimate", "conf.low", "conf.high")
  own <- declining_abundance(fit, fit$settings$p_ratio, level)
  own$conf.high[own$status == "prior_bound"] <- Inf
  alone <- replace(rows, columns, take_rows(own[columns], rows$group))
  both <- rbind(rows, alone)
  both$fit <- rep(c("shared", "separate"), each = nrow(rows))
  both$rank <- both$rank + ifelse(both$fit == "shared", 0.18, -0.18)
  values <- unlist(both[columns])
  edges <- axis_edges(values, TRUE)
  size <- min(1, sqrt(most_named_groups / nrow(both)))
  ggplot2::ggplot(both, ggplot2::aes(y = .data$rank, colour = .data$fit)) +
    interval_bars(both, edges, size) +
    ggplot2::geom_point(
      ggplot2::aes(x = .data$estimate, shape = .data$fit),
      both[which(both$estimate > 0), ], size = max(0.6, 2.2 * size)
    ) +
    x_scale("N", TRUE, expand = c(0, 0)) +
    ggplot2::coord_cartesian(xlim = edges, clip = "off") +
    group_axis(fit, rows) +
    ggplot2::scale_colour_manual(NULL, values = c(ink$alert, ink$main)) +
    ggplot2::scale_shape_manual(NULL, values = c(2, 16)) +
    ggplot2::labs(
      title = "Each series alone, and with catchability shared",
      caption = "Where a bar runs to the edge, the catches set no upper limit."
    )
}
