# The picture of one term across groups, legible at 5 groups and at 500.

# More labels than this would overlap.
most_named_groups <- 30

# It is the default if there are several groups.
with_estimates_picture <- function(pictures, fit) {
  estimates <- list(estimates = plot_estimates)
  if (group_count(fit) > 1) c(estimates, pictures) else c(pictures, estimates)
}

plot_estimates <- function(fit, level = fit$level,
                           term = family_of(fit)$main_term, along = NULL,
                           panels = NULL) {
  term <- check_choice(term, unique(shown_terms(fit)$term), "term")
  level <- check_level(level)
  layout <- choose_layout(fit, along, panels)
  if (!is.null(layout)) {
    return(plot_along(fit, level, term, layout$along, layout$panels))
  }
  rows <- rank_estimates(fit, level, term)
  values <- c(rows$estimate, rows$conf.low, rows$conf.high)
  log <- spans_widely(values)
  edges <- axis_edges(values, log)
  size <- min(1, sqrt(most_named_groups / nrow(rows)))
  shown <- is.finite(rows$estimate) & rows$estimate >= edges[1]
  ggplot2::ggplot(rows, ggplot2::aes(y = .data$rank, colour = .data$verdict)) +
    interval_bars(rows, edges, size) +
    ggplot2::geom_point(
      ggplot2::aes(x = .data$estimate, shape = .data$verdict), rows[shown, ],
      size = max(0.6, 2.2 * size), fill = "white"
    ) +
    x_scale(term, log, expand = c(0, 0)) +
    ggplot2::coord_cartesian(xlim = edges, clip = "off") +
    group_axis(fit, rows) +
    verdict_scales(rows$verdict) +
    ggplot2::labs(
      title = paste(term, "with", format_level(level), "intervals"),
      subtitle = if (term == family_of(fit)$main_term) {
        describe_main_estimate(fit, level)
      },
      caption = if (any(is.infinite(rows$conf.high))) {
        "A bar that runs to the right-hand edge has no upper limit."
      }
    )
}

rank_estimates <- function(fit, level, term) {
  rows <- shown_estimates(fit, estimates_at(fit, level, NULL))
  rows <- rows[rows$term == term, ]
  rows <- rows[order(rows$estimate, rows$conf.low, na.last = FALSE), ]
  rows$rank <- seq_len(nrow(rows))
  ok <- fit$diagnostics$status[rows$group] == "ok"
  rows$verdict <- ifelse(ok, "ok", "weak data")
  rows
}

# Finite limits stay clear of the edges, which stand for zero and infinity.
axis_edges <- function(values, log) {
  values <- values[is.finite(values) & values > 0]
  edges <- if (length(values) > 0) range(values) else c(1, 1)
  edges * if (log) c(1 / 1.5, 2) else c(0, 1.2)
}

interval_bars <- function(rows, edges, size) {
  rows$from <- pmax(rows$conf.low, edges[1])
  rows$to <- pmin(rows$conf.high, edges[2])
  bars <- function(data, ...) {
    ggplot2::geom_segment(
      ggplot2::aes(x = .data$from, xend = .data$to, yend = .data$rank), data,
      linewidth = max(0.15, 0.6 * size), alpha = max(0.45, size),
      na.rm = TRUE, show.legend = FALSE, ...
    )
  }
  open <- is.infinite(rows$conf.high)
  arrow <- if (size == 1) ggplot2::arrow(length = ggplot2::unit(2, "mm"))
  list(bars(rows[!open, ]), bars(rows[open, ], arrow = arrow))
}

group_axis <- function(fit, rows) {
  if (nrow(rows) > most_named_groups) {
    name <- paste0(count_groups(fit), ", in order of estimate")
    return(ggplot2::scale_y_continuous(name, expand = c(0.01, 0)))
  }
  labels <- paste0(group_labels(fit$groups), status_tags(fit))
  ggplot2::scale_y_continuous(
    paste(names(fit$groups), collapse = ":"),
    breaks = rows$rank, labels = labels[rows$group], expand = c(0, 0.6)
  )
}

verdict_scales <- function(verdicts, other = "weak data") {
  scale <- function(manual, ...) {
    values <- stats::setNames(c(...), c("ok", other))
    manual("Status", values = values, limits = sort(unique(verdicts)))
  }
  list(
    scale(ggplot2::scale_colour_manual, ink$main, ink$alert),
    scale(ggplot2::scale_shape_manual, 16, 24),
    ggplot2::guides(
      colour = ggplot2::guide_legend(override.aes = list(size = 2.2))
    )
  )
}

# Upright bars, for estimates in time. An arrow marks an end that was cut off.
upright_bars <- function(rows) {
  arrow <- function(ends) ggplot2::arrow(25, ggplot2::unit(2, "mm"), ends)
  bars <- function(rows, arrow = NULL) {
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$x, y = .data$from, yend = .data$to), rows,
      arrow = arrow, show.legend = FALSE
    )
  }
  list(
    bars(rows), bars(rows[rows$cut_high, ], arrow("last")),
    bars(rows[rows$cut_low, ], arrow("first"))
  )
}
