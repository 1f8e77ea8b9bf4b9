# A table of counts as a heat map of its residuals.

# Cells can be labelled in a table of up to this many columns across the page.
most_labelled_occasions <- 20

# `cells` are the fit's observations, each with its place `x` and `y`.
heat_map <- function(fit, cells, observed, across) {
  scale <- sqrt(fit$diagnostics$dispersion)[cells$group]
  cells$residual <- pmax(-4, pmin(4, cells$.pearson / scale))
  ggplot2::ggplot(cells, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_tile(
      ggplot2::aes(fill = .data$residual),
      colour = "grey80", width = 1, height = 1
    ) +
    cell_labels(cells, observed, across) +
    ggplot2::scale_fill_gradient2(
      "Pearson residual",
      low = "#56B4E9", high = ink$alert, limits = c(-4, 4)
    ) +
    ggplot2::labs(caption = if (across <= most_labelled_occasions) {
      "Each cell gives the observed count over the expected."
    } else {
      "+ and - mark cells with clearly more or fewer than expected."
    })
}

# The text says in greyscale what the two colours say.
cell_labels <- function(cells, observed, across) {
  cells$text <- if (across <= most_labelled_occasions) {
    digits <- ifelse(cells$.fitted < 9.95, 1L, 0L)
    sprintf("%.0f\n%.*f", observed, digits, cells$.fitted)
  } else {
    c("-", "", "+")[findInterval(cells$residual, c(-2, 2)) + 1]
  }
  ggplot2::geom_text(
    ggplot2::aes(label = .data$text), cells,
    size = min(3.5, max(2, 34 / across)), lineheight = 0.85
  )
}
