# The declining method: its ratio, its words and its picture.

# Of the chance of capture on the second pass over that on the first. It is the
# 95% prediction interval, on the log scale, from the four studies that
# ?fit_depletion lists.
field_ratio <- c(0.44, 1.04)

check_p_ratio <- function(p_ratio) {
  if (length(p_ratio) > 2) {
    abort_argument("p_ratio", "NULL, one number, or a range of two", p_ratio)
  }
  if (!is.null(p_ratio)) sort(check_numbers(p_ratio, "p_ratio", 0.01, 10))
}

ratio_range <- function(p_ratio) {
  range(p_ratio %||% field_ratio)
}

describe_ratio <- function(p_ratio) {
  range <- ratio_range(p_ratio)
  sprintf(
    "The chance of capture on the second pass is taken to be %s %s%s.",
    paste(unique(format_number(range)), collapse = " to "),
    "times that on the first", if (is.null(p_ratio)) ", as in the field" else ""
  )
}

# N by the declining method, whatever the fit's own.
declining_abundance <- function(fit, p_ratio = NULL, level = fit$level) {
  fit$method <- "declining"
  fit$settings$p_ratio <- p_ratio
  refitted_abundance(fit, level)
}

# MOST_STREAM_PASSES in src/depletion/declining.c.
most_stream_passes <- 7

describe_long_series <- function(fit) {
  long <- sum(fit$diagnostics$nobs > most_stream_passes)
  if (is.null(fit$settings$p_ratio) && long > 0) {
    sprintf(
      paste(
        "The default `p_ratio` comes from stream surveys of up to %d passes,",
        "and may not suit the longer series%s. For a fishery, give your own."
      ),
      most_stream_passes, at_groups(fit, long)
    )
  }
}

plot_ratio <- function(fit, level = fit$level) {
  check_panels(fit)
  level <- check_level(level)
  range <- ratio_range(fit$settings$p_ratio)
  ratios <- seq(
    min(0.4, 0.9 * range[1]), max(1.1, 1.05 * range[2]), length.out = 36
  )
  curves <- bind_rows(lapply(ratios, function(ratio) {
    rows <- declining_abundance(fit, ratio, level)
    c(rows, list(ratio = rep(ratio, nrow(rows))))
  }))
  # At a ratio that fails the fit test, the dispersion would bend the curve.
  rejected <- curves$status == "poor_fit" &
    fit$diagnostics$status[curves$group] != "poor_fit"
  curves <- filter_rows(curves, is.finite(curves$conf.high) & !rejected)
  overall <- filter_rows(
    estimates_at(fit, level, NULL), fit$estimates$term == "N"
  )
  ggplot2::ggplot(curves, ggplot2::aes(.data$ratio)) +
    ratio_layers(overall, range) +
    ggplot2::scale_y_log10("N (log scale)", labels = axis_numbers) +
    x_scale("Chance of capture on the second pass, over that on the first") +
    group_panels(fit, "free_y") +
    ggplot2::labs(
      title = "N, if the fall in catchability were known",
      subtitle = describe_main_estimate(fit, level),
      caption = paste0(
        "Shaded: the range seen in the field. Dashed: the fit's own limits.",
        if (!is.null(fit$settings$p_ratio)) " Dotted: your ratio.",
        if (any(rejected)) "\nRatios that fail the fit test are left out."
      )
    )
}

ratio_layers <- function(overall, range) {
  known <- is.finite(overall$conf.high)
  limits <- data.frame(
    group = rep(overall$group[known], 2),
    N = c(overall$conf.low[known], overall$conf.high[known])
  )
  list(
    # As settings, the infinite edges escape the log scale.
    ggplot2::geom_rect(
      ggplot2::aes(xmin = .data$from, xmax = .data$to),
      data.frame(from = field_ratio[1], to = field_ratio[2]),
      ymin = -Inf, ymax = Inf, alpha = 0.12, inherit.aes = FALSE
    ),
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high),
      fill = ink$main, alpha = 0.3
    ),
    ggplot2::geom_line(ggplot2::aes(y = .data$estimate), colour = ink$main),
    ggplot2::geom_hline(
      ggplot2::aes(yintercept = .data$N), limits, linetype = "dashed"
    ),
    if (!identical(range, field_ratio)) {
      ggplot2::geom_vline(xintercept = unique(range), linetype = "dotted")
    }
  )
}
