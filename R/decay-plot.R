# Which pictures the mortality and sighting fits have, and their region.

decay_pictures <- function(fit, own, index) {
  if (can_trace(fit)) {
    own$region <- plot_decay_region
  }
  own$residuals <- function(fit) plot_residuals(fit, index, time_title(fit))
  with_estimates_picture(own, fit)
}

region_titles <- c(
  F = "F, fishing mortality", M = "M, other loss", S = "S, survival",
  alpha = "alpha, coverage"
)

plot_decay_region <- function(fit, level = fit$level) {
  check_panels(fit)
  levels <- check_level(level, several = TRUE)
  outline <- decay_region(fit, levels, keep_bounds = TRUE)
  titles <- unname(region_titles[family_of(fit)$region_terms])
  region_frame(fit, outline, levels) +
    x_scale(titles[1]) +
    ggplot2::scale_y_continuous(titles[2], labels = axis_numbers)
}

time_title <- function(fit) {
  dated <- !anyNA(fit$cohorts$release_date)
  method_of(fit)[["time_title"]] %||%
    if (dated) "Days since release" else "Time since release"
}

count_scale <- function(name, log) {
  if (log) {
    ggplot2::scale_y_log10(paste(name, "(log scale)"), labels = axis_numbers)
  } else {
    ggplot2::scale_y_continuous(name, limits = c(0, NA), labels = axis_numbers)
  }
}
