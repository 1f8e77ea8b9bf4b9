# Which pictures the mortality and sighting fits have, and their region.

decay_pictures <- function(fit, own, index) {
  if (can_trace(fit)) {
    own$region <- plot_decay_region
  }
  own$residuals <- function(fit) plot_residuals(fit, index)
  with_estimates_picture(own, fit)
}

region_titles <- c(
  F = "F, fishing mortality", M = "M, other loss", S = "S, survival",
  alpha = "alpha, coverage"
)

plot_decay_region <- function(fit, level = fit$level) {
  check_panels(fit)
  levels <- check_level(level, several = TRUE)
  outline <- decay_region(fit, levels, keep_walls = TRUE)
  titles <- unname(region_titles[family_of(fit)$region_terms])
  region_frame(fit, outline, levels) +
    x_scale(titles[1]) +
    ggplot2::scale_y_continuous(titles[2], labels = axis_numbers)
}

time_title <- function(fit) {
  if (fit$method == "chapman_robson") {
    return("Age")
  }
  dated <- !anyNA(fit$cohorts$release_date)
  if (dated) "Days since release" else "Time since release"
}

count_scale <- function(name, log) {
  if (log) {
    ggplot2::scale_y_log10(paste(name, "(log scale)"), labels = axis_numbers)
  } else {
    ggplot2::scale_y_continuous(name, limits = c(0, NA), labels = axis_numbers)
  }
}

# Sightings --------------------------------------------------------------------

sightings_pictures <- function(fit) {
  decline <- function(log) {
    function(fit, level = fit$level) {
      plot_sightings(fit, check_level(level), log)
    }
  }
  decay_pictures(
    fit, list(decline = decline(FALSE), log = decline(TRUE)), "time"
  )
}

plot_sightings <- function(fit, level, log) {
  check_panels(fit)
  points <- fit$observations
  hidden <- log & points$count == 0
  ends <- points[ends_run(points$group), ]
  at <- list(
    group = rep(ends$group, each = 100),
    time = as.vector(outer(seq(0, 1, length.out = 100), ends$time))
  )
  curve <- expected_sightings(fit, at, level)
  curve <- curve[which(curve$sighted > 1e-3), ]
  ggplot2::ggplot(curve, ggplot2::aes(.data$time)) +
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high),
      curve[!is.na(curve$conf.low), ],
      fill = ink$main, alpha = 0.18
    ) +
    ggplot2::geom_line(ggplot2::aes(y = .data$sighted), colour = ink$main) +
    ggplot2::geom_point(
      ggplot2::aes(y = .data$count), points[!hidden, ], size = 2.2
    ) +
    x_scale(time_title(fit)) +
    count_scale("Fish seen", log) +
    group_panels(fit) +
    ggplot2::labs(
      title = paste0("Sightings", if (!all(is.na(curve$conf.low))) {
        sprintf(", with a %s band", format_level(level))
      }),
      subtitle = describe_main_estimate(fit, level),
      caption = if (any(hidden)) "Zero counts cannot be shown."
    )
}
