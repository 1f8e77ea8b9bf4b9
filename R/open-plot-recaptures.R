# The last-capture table as a heat map, laid out as it is printed.


# Cells can be labelled in a table of up to this many occasions across the page.
most_labelled_occasions <- 20

plot_recaptures <- function(fit) {
  check_panels(fit)
  cells <- fit$observations
  labels <- fit$study$occasion
  cells$x <- match(cells$last, labels)
  cells$y <- -match(cells$occasion, labels)
  scale <- sqrt(fit$diagnostics$dispersion)[cells$group]
  cells$miss <- pmax(-4, pmin(4, cells$.pearson / scale))
  across <- length(labels) * ceiling(sqrt(group_count(fit)))
  index <- seq_len(length(labels) - 1)
  ggplot2::ggplot(cells, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_tile(
      ggplot2::aes(fill = .data$miss), colour = "grey80", width = 1, height = 1
    ) +
    cell_labels(cells, across) +
    ggplot2::scale_fill_gradient2(
      "Pearson residual",
      low = "#56B4E9", high = ink$alert, limits = c(-4, 4)
    ) +
    occasion_scale(
      ggplot2::scale_x_continuous, "Last caught", labels[index], index
    ) +
    occasion_scale(
      ggplot2::scale_y_continuous, "Caught", labels[-1], -index - 1
    ) +
    group_panels(fit, scales = "fixed") +
    ggplot2::labs(
      title = "Recaptures, observed against expected",
      caption = if (across <= most_labelled_occasions) {
        "Each cell gives the observed count over the expected."
      } else {
        "+ and - mark cells with clearly more or fewer than expected."
      }
    )
}

# The text says in greyscale what the two colours say.
cell_labels <- function(cells, across) {
  cells$text <- if (across <= most_labelled_occasions) {
    digits <- ifelse(cells$.fitted < 9.95, 1L, 0L)
    sprintf("%.0f\n%.*f", cells$recaptured, digits, cells$.fitted)
  } else {
    c("-", "", "+")[findInterval(cells$miss, c(-2, 2)) + 1]
  }
  ggplot2::geom_text(
    ggplot2::aes(label = .data$text), cells,
    size = min(3.5, max(2, 34 / across)), lineheight = 0.85
  )
}
