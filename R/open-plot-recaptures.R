# The last-capture table as a heat map, laid out as it is printed.

plot_recaptures <- function(fit) {
  check_panels(fit)
  cells <- fit$observations
  labels <- fit$study$occasion
  cells$x <- match(cells$last, labels)
  cells$y <- -match(cells$occasion, labels)
  across <- length(labels) * ceiling(sqrt(group_count(fit)))
  index <- seq_len(length(labels) - 1)
  heat_map(fit, cells, cells$recaptured, across) +
    occasion_scale(
      ggplot2::scale_x_continuous, "Last caught", labels[index], index
    ) +
    occasion_scale(
      ggplot2::scale_y_continuous, "Caught", labels[-1], -index - 1
    ) +
    group_panels(fit, scales = "fixed") +
    ggplot2::labs(title = "Recaptures, observed against expected")
}
