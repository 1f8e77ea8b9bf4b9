# The picture of a tagging study's estimates over time.

term_titles <- c(
  marked_fraction = "Marked fraction", M = "M, marked fish", N = "N, abundance",
  phi = "phi, survival", phi_unit = "phi per unit time", B = "B, recruits",
  p = "p, capture"
)

plot_occasions <- function(fit, level = fit$level,
                           term = headline_terms(fit)) {
  check_panels(fit, most = 6)
  rows <- occasion_points(fit, check_level(level), term)
  ggplot2::ggplot(rows, ggplot2::aes(.data$x, colour = .data$verdict)) +
    possible_range(rows) +
    upright_bars(rows[!is.na(rows$from), ]) +
    ggplot2::geom_point(
      ggplot2::aes(y = .data$estimate, shape = .data$verdict),
      rows[!is.na(rows$estimate), ],
      size = 2, fill = "white"
    ) +
    occasion_scale(
      ggplot2::scale_x_continuous, "Occasion", fit$study$occasion,
      fit$study$time
    ) +
    ggplot2::scale_y_continuous(NULL, labels = axis_numbers) +
    verdict_scales(rows$verdict, "doubtful") +
    term_panels(fit) +
    ggplot2::labs(
      title = paste("Estimates with", format_level(level), "intervals"),
      subtitle = family_of(fit)$title(fit),
      caption = if (any(rows$cut_low | rows$cut_high, na.rm = TRUE)) {
        "A bar that ends in an arrowhead runs on beyond the panel."
      }
    )
}

# One unbounded interval would flatten the rest, so each term's bars are cut off
# at a few times the size of its estimates.
occasion_points <- function(fit, level, terms) {
  rows <- estimates_at(fit, level, NULL)
  if (length(terms) == 0 || !all(terms %in% rows$term)) {
    abort_argument("term", list_of(quoted(unique(rows$term)), "or"), terms)
  }
  rows <- rows[rows$term %in% terms, ]
  rows$x <- rep_len(fit$study$time, nrow(rows))
  rows$panel <- factor(term_titles[rows$term], term_titles[unique(terms)])
  size <- abs(ifelse(is.na(rows$estimate), rows$conf.low, rows$estimate))
  edge <- stats::ave(size, rows$term, FUN = function(x) {
    2.5 * max(x[is.finite(x)], 0.4)
  })
  rows$from <- pmax(rows$conf.low, -edge)
  rows$to <- pmin(rows$conf.high, edge)
  rows$cut_low <- rows$conf.low < rows$from
  rows$cut_high <- rows$conf.high > rows$to
  rows$verdict <- ifelse(is_doubtful(rows$note), "doubtful", "ok")
  rows
}

# Lines at zero and, for a chance, at one. They also anchor each axis.
possible_range <- function(rows) {
  panels <- unique(rows[c("group", "term", "panel")])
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
  ggplot2::facet_grid(
    if (is_grouped(fit)) panel ~ group else panel ~ .,
    scales = "free_y", switch = "y",
    labeller = ggplot2::labeller(group = group_labeller(fit))
  )
}

# An axis with the given `labels` `at` their positions, wherever there is room.
occasion_scale <- function(scale, name, labels, at) {
  step <- if (length(at) > 1) min(abs(diff(at))) else 1
  scale(
    name,
    breaks = at, labels = paste(labels),
    limits = range(at) + c(-0.5, 0.5) * step, expand = c(0.01, 0),
    guide = ggplot2::guide_axis(
      check.overlap = TRUE, angle = if (max(nchar(paste(labels))) > 4) 30 else 0
    )
  )
}
