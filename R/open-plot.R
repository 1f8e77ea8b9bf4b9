# The pictures of a tagging study's fit.

term_titles <- c(
  marked_fraction = "Marked fraction", M = "M, marked fish", N = "N, abundance",
  phi = "phi, survival", phi_unit = "Survival per unit time", B = "B, recruits",
  p = "p, capture"
)

plot_occasions <- function(fit, level = fit$level, term = shown_terms(fit)) {
  check_panels(fit, most = 6)
  rows <- occasion_points(fit, check_level(level), term)
  bars <- function(data, ...) {
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$x, y = .data$from, yend = .data$to), data,
      show.legend = FALSE, ...
    )
  }
  inner <- rows[!is.na(rows$from), ]
  ggplot2::ggplot(rows, ggplot2::aes(.data$x, colour = .data$verdict)) +
    possible_range(rows) +
    bars(inner) +
    cut_marks(inner) +
    ggplot2::geom_point(
      ggplot2::aes(y = .data$estimate, shape = .data$verdict),
      rows[!is.na(rows$estimate), ],
      size = 2, fill = "white"
    ) +
    occasion_scale(ggplot2::scale_x_continuous, "Occasion", fit$study) +
    ggplot2::scale_y_continuous(NULL, labels = axis_numbers) +
    verdict_scales(rows$verdict, "doubtful") +
    term_panels(fit) +
    ggplot2::labs(
      title = paste("Estimates with", format_level(level), "intervals"),
      subtitle = open_title(fit),
      caption = if (any(inner$cut_low | inner$cut_high)) {
        "A bar that ends in an arrowhead runs on beyond the panel."
      }
    )
}

# One endless interval would flatten the rest, so each term's bars are cut off
# at a few times the size of its estimates.
occasion_points <- function(fit, level, terms) {
  rows <- estimates_at(fit, level, NULL)
  if (!is.character(terms) || length(terms) == 0 || !all(terms %in% rows$term)) {
    abort_argument("term", list_of(quoted(unique(rows$term)), "or"), terms)
  }
  rows <- rows[rows$term %in% terms, ]
  rows$x <- rep_len(fit$study$time, nrow(rows))
  rows$panel <- factor(term_titles[rows$term], term_titles[unique(terms)])
  size <- abs(ifelse(is.na(rows$estimate), rows$conf.low, rows$estimate))
  reach <- stats::ave(size, rows$term, FUN = function(x) {
    2.5 * max(x[is.finite(x)], 0.4)
  })
  rows$from <- pmax(rows$conf.low, -reach)
  rows$to <- pmin(rows$conf.high, reach)
  rows$cut_low <- rows$conf.low < rows$from
  rows$cut_high <- rows$conf.high > rows$to
  rows$verdict <- ifelse(is_doubtful(rows$note), "doubtful", "ok")
  rows
}

cut_marks <- function(rows) {
  mark <- function(rows, y, shape) {
    ggplot2::geom_point(
      ggplot2::aes(y = .data[[y]]), rows,
      shape = shape, size = 1.3, show.legend = FALSE
    )
  }
  list(mark(rows[rows$cut_high, ], "to", 2), mark(rows[rows$cut_low, ], "from", 6))
}

# Lines at zero and, for a chance, at one. They also anchor each axis.
possible_range <- function(rows) {
  panels <- rows[!duplicated(rows[c("group", "panel")]), c("group", "term", "panel")]
  chance <- panels$term %in% c("phi", "phi_unit")
  floor <- panels$term != "phi_unit"
  lines <- rbind(
    cbind(panels[floor, ], y = rep(0, sum(floor))),
    cbind(panels[chance, ], y = rep(1, sum(chance)))
  )
  ggplot2::geom_hline(
    ggplot2::aes(yintercept = .data$y), lines,
    colour = ink$guide, linetype = "dotted"
  )
}

term_panels <- function(fit) {
  list(
    ggplot2::facet_grid(
      if (is_grouped(fit)) panel ~ group else panel ~ .,
      scales = "free_y", switch = "y",
      labeller = ggplot2::labeller(group = group_labeller(fit))
    )
  )
}

occasion_scale <- function(scale, name, study, at = study$time) {
  scale(
    name,
    breaks = at, labels = paste(study$occasion), limits = range(at) + c(-0.5, 0.5) * min(diff(at)),
    guide = ggplot2::guide_axis(check.overlap = TRUE)
  )
}

# The heat map -----------------------------------------------------------------

# Cells can be labelled in a table of up to this many occasions across the page.
most_labelled_occasions <- 20

plot_recaptures <- function(fit) {
  check_panels(fit)
  cells <- fit$observations
  labels <- fit$study$occasion
  cells$x <- match(cells$last, labels)
  cells$y <- match(cells$occasion, labels)
  scale <- sqrt(fit$diagnostics$dispersion)[cells$group]
  cells$miss <- pmax(-4, pmin(4, cells$.pearson / scale))
  across <- length(labels) * ceiling(sqrt(group_count(fit)))
  index <- seq_along(labels)
  ggplot2::ggplot(cells, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$miss), colour = "grey80") +
    cell_labels(cells, across) +
    ggplot2::scale_fill_gradient2(
      "Pearson residual",
      low = "#56B4E9", high = ink$alert, limits = c(-4, 4)
    ) +
    occasion_scale(ggplot2::scale_x_continuous, "Last caught on", fit$study, index) +
    occasion_scale(ggplot2::scale_y_continuous, "Caught on", fit$study, index) +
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
