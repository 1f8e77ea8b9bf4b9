# The counts under their fitted decline.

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
