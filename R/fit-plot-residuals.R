# The picture of a fit's residuals, in their order in time.

# `index` names the column of the observations that labels them.
plot_residuals <- function(fit, index, title = index) {
  check_panels(fit)
  points <- residual_points(fit, index)
  ggplot2::ggplot(points, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_hline(yintercept = 0, colour = ink$guide) +
    ggplot2::geom_hline(
      yintercept = c(-2, 2), colour = ink$guide, linetype = "dotted"
    ) +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$x, yend = 0),
      colour = ink$main, na.rm = TRUE
    ) +
    ggplot2::geom_point(colour = ink$main, size = 2.2, na.rm = TRUE) +
    whole_number_axis(points$x) +
    group_panels(fit, scales = "free_x") +
    ggplot2::labs(
      title = "Residuals", subtitle = "Look for a trend or a curve",
      x = title, y = "Scaled Pearson residual"
    )
}

residual_points <- function(fit, index) {
  points <- fit$observations
  x <- points[[index]]
  # Left to itself, ggplot2 would sort labels by the alphabet.
  if (is.character(x) || is.factor(x)) {
    x <- factor(x, unique(x[order(sequence(fit$diagnostics$nobs))]))
  }
  scale <- sqrt(fit$diagnostics$dispersion)[points$group]
  points$x <- x
  points$y <- as.double(ifelse(scale > 0, points$.pearson / scale, 0))
  points
}

whole_number_axis <- function(x) {
  if (is.numeric(x)) {
    ggplot2::scale_x_continuous(breaks = function(limits) {
      breaks <- pretty(limits)
      if (any(is_whole(breaks))) breaks[is_whole(breaks)] else breaks
    })
  }
}
