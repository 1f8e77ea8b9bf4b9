# The picture of one term across groups, legible at 5 groups and at 500.

most_named_groups <- 40

plot_estimates <- function(fit, level = fit$level,
                           term = family_of(fit)$main_term) {
  term <- check_choice(term, unique(fit$estimates$term), "term")
  level <- check_level(level)
  rows <- rank_estimates(fit, level, term)
  log <- spans_widely(c(rows$estimate, rows$conf.low, rows$conf.high))
  rows <- fit_within_edges(rows, log)
  size <- if (nrow(rows) <= most_named_groups) 1 else sqrt(40 / nrow(rows))
  ggplot2::ggplot(rows, ggplot2::aes(y = .data$rank, colour = .data$verdict)) +
    interval_bars(rows, size) +
    ggplot2::geom_point(
      ggplot2::aes(x = .data$estimate, shape = .data$verdict),
      size = max(0.6, 2.4 * size), fill = "white", na.rm = TRUE
    ) +
    x_scale(term, log) +
    group_axis(fit, rows) +
    verdict_scales() +
    ggplot2::labs(
      title = sprintf("Estimates of %s with %s intervals", term, format_level(level)),
      caption = if (any(rows$open)) {
        "A bar that runs to the right-hand edge has no upper limit."
      }
    )
}

rank_estimates <- function(fit, level, term) {
  rows <- estimates_at(fit, level, NULL)
  rows <- rows[rows$term == term, ]
  rows <- rows[order(rows$estimate, rows$conf.low, na.last = FALSE), ]
  rows$rank <- seq_len(nrow(rows))
  ok <- fit$diagnostics$status[rows$group] == "ok"
  rows$verdict <- ifelse(ok, "ok", "weak data")
  rows
}

# Endless intervals stop at the edge, and so does one from zero on a log scale.
fit_within_edges <- function(rows, log) {
  values <- c(rows$estimate, rows$conf.low, rows$conf.high)
  values <- values[is.finite(values) & values > 0]
  edges <- if (length(values) > 0) range(values) else c(1, 1)
  edges <- edges * if (log) c(1 / 1.5, 2) else c(0, 1.2)
  rows$open <- is.infinite(rows$conf.high)
  rows$estimate[is.infinite(rows$estimate)] <- NA
  for (column in c("estimate", "conf.low", "conf.high")) {
    rows[[column]] <- pmin(pmax(rows[[column]], edges[1]), edges[2])
  }
  rows
}

interval_bars <- function(rows, size) {
  bars <- function(data, ...) {
    ggplot2::geom_segment(
      ggplot2::aes(x = .data$conf.low, xend = .data$conf.high, yend = .data$rank),
      data,
      linewidth = max(0.15, 0.6 * size), alpha = max(0.45, size),
      na.rm = TRUE, show.legend = FALSE, ...
    )
  }
  arrow <- if (size == 1) ggplot2::arrow(length = ggplot2::unit(2, "mm"))
  list(bars(rows[!rows$open, ]), bars(rows[rows$open, ], arrow = arrow))
}

group_axis <- function(fit, rows) {
  if (nrow(rows) > most_named_groups) {
    name <- paste0(count_groups(fit), ", in order of estimate")
    return(ggplot2::scale_y_continuous(name, expand = c(0.01, 0)))
  }
  labels <- if (is_grouped(fit)) group_labels(fit$groups)[rows$group] else ""
  ggplot2::scale_y_continuous(
    paste(names(fit$groups), collapse = ":"),
    breaks = rows$rank, labels = labels, expand = c(0, 0.6)
  )
}

verdict_scales <- function() {
  list(
    ggplot2::scale_colour_manual(
      "Status",
      values = c(ok = ink$main, "weak data" = ink$alert)
    ),
    ggplot2::scale_shape_manual("Status", values = c(ok = 16, "weak data" = 24)),
    ggplot2::guides(
      colour = ggplot2::guide_legend(override.aes = list(size = 2.4))
    )
  )
}
