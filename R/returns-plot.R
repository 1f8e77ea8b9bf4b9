# The pictures of a fit of returns.

returns_pictures <- function(fit) {
  c(
    list(broods = plot_broods, years = plot_years, methods = plot_methods),
    if (is_grouped(fit) && method_of(fit)$posterior) list(rivers = plot_rivers),
    if (is_banded(fit$method)) list(inverse = plot_inverse, lines = plot_lines)
  )
}

# Rates become percentages.
brood_points <- function(fit, term, level = fit$level) {
  rows <- estimates_at(fit, level, NULL)
  rows <- rows[rows$term == term & !is.na(rows$estimate), ]
  numbers <- c("estimate", "conf.low", "conf.high")
  rows[numbers] <- rows[numbers] * if (term == "rate") 100 else 1
  rows
}

brood_title <- function(term, unit = " (%)") {
  if (term == "rate") paste0("Return rate", unit) else "Fish returned"
}

brood_frame <- function(fit, rows, term) {
  check_panels(fit)
  ggplot2::ggplot(rows, ggplot2::aes(.data$brood, .data$estimate)) +
    ggplot2::geom_hline(yintercept = 0, colour = ink$guide) +
    whole_number_axis(rows$brood) +
    ggplot2::scale_y_continuous(brood_title(term), labels = axis_numbers) +
    group_panels(fit) +
    ggplot2::labs(x = "Brood")
}

check_returns_term <- function(term, fit) {
  check_choice(term, unique(c("returned", family_of(fit)$main_term)), "term")
}

plot_broods <- function(fit, level = fit$level,
                        term = family_of(fit)$main_term) {
  term <- check_returns_term(term, fit)
  rows <- brood_points(fit, term, check_level(level))
  rows$verdict <- ifelse(rows$note == "", "ok", "doubtful")
  rows$x <- rows$brood
  edge <- 2 * stats::ave(rows$estimate, rows$group, FUN = max)
  rows$from <- rows$conf.low
  rows$to <- pmin(rows$conf.high, edge)
  rows$cut_high <- rows$conf.high > edge
  rows$cut_low <- logical(nrow(rows))
  brood_frame(fit, rows, term) +
    ggplot2::aes(colour = .data$verdict) +
    upright_bars(rows[!is.na(rows$from), ]) +
    ggplot2::geom_point(
      ggplot2::aes(shape = .data$verdict), size = 2, fill = "white"
    ) +
    verdict_scales(rows$verdict, "doubtful") +
    ggplot2::labs(
      title = returns_title(fit),
      subtitle = if (!all(is.na(rows$from))) {
        paste(format_level(level), "intervals")
      },
      caption = broods_caption(fit, rows, term)
    )
}

broods_caption <- function(fit, rows, term) {
  lines <- c(
    if (any(rows$note != "")) "A doubtful brood is incomplete or negative.",
    if (term == "rate" && !all(fit$diagnostics$group %in% rows$group)) {
      "A river with no releases has no rates: see `term = \"returned\"`."
    }
  )
  if (length(lines) > 0) paste(lines, collapse = "\n")
}

# Rivers differ greatly in size, so each is drawn relative to its own median.
plot_rivers <- function(fit, level = fit$level, term = "returned") {
  check_panels(fit)
  term <- check_returns_term(term, fit)
  rows <- relative_broods(fit, term, check_level(level))
  neighbours <- neighbours_broods(fit, rows)
  ggplot2::ggplot(rows, ggplot2::aes(.data$brood, .data$estimate)) +
    ggplot2::geom_line(
      ggplot2::aes(group = .data$river), neighbours,
      colour = "grey78", linewidth = 0.4
    ) +
    ggplot2::aes(colour = .data$ages) +
    upright_bars(rows) +
    ggplot2::geom_point(ggplot2::aes(shape = .data$ages), fill = "white") +
    ggplot2::scale_colour_manual(
      NULL, values = c(Aged = ink$main, "Not aged" = ink$alert)
    ) +
    ggplot2::scale_shape_manual(NULL, values = c(Aged = 16, "Not aged" = 24)) +
    whole_number_axis(rows$brood) +
    ggplot2::scale_y_log10(labels = axis_numbers) +
    group_panels(fit, "fixed") +
    ggplot2::labs(
      title = "The rivers' broods side by side", x = "Brood",
      y = paste(brood_title(term, ""), "over the river's median"),
      subtitle = paste(
        format_level(level), "intervals.",
        if (nrow(neighbours) > 0) "Grey lines are the neighbours."
      ),
      caption = "A brood counts as aged if half of its fish came in aged years."
    )
}

# For each `group`'s panel, the `rows` of every other `river` of its region.
# Rivers that were fitted with no regions are all taken as neighbours.
neighbours_broods <- function(fit, rows) {
  region <- if (is.null(fit$settings$neighbours)) 1 else region_of(fit)
  panels <- data.frame(group = seq_len(group_count(fit)), region)
  pairs <- merge(panels, data.frame(
    rows[c("brood", "estimate")], river = rows$group,
    region = panels$region[rows$group]
  ))
  pairs[pairs$group != pairs$river, ]
}

# Values beyond this factor from the median are drawn at the edge.
most_relative <- 30

relative_broods <- function(fit, term, level) {
  rows <- brood_points(fit, term, level)
  typical <- stats::ave(rows$estimate, rows$group, FUN = stats::median)
  relative <- function(x) {
    pmin(pmax(x / typical, 1 / most_relative, na.rm = TRUE), most_relative)
  }
  cells <- fit$cells
  cells$fish[!year_key(cells) %in% year_key(fit$aged)] <- 0
  key <- function(table) paste(table$group, table$brood)
  broods <- estimates_of(fit, "returned")
  aged <- tapply(cells$fish, key(cells), sum)[key(broods)] / broods$estimate
  aged <- aged[match(key(rows), key(broods))] >= 0.5
  data.frame(
    rows[c("group", "brood")], x = rows$brood,
    estimate = relative(rows$estimate), from = relative(rows$conf.low),
    to = relative(rows$conf.high),
    cut_low = rows$conf.low < typical / most_relative &
      rows$conf.high > typical / most_relative,
    cut_high = rows$conf.high > typical * most_relative,
    ages = c("Not aged", "Aged")[1 + aged %in% TRUE], row.names = NULL
  )
}

# Neighbouring broods always differ in darkness.
plot_years <- function(fit) {
  check_panels(fit)
  cells <- fit$cells[year_key(fit$cells) %in% year_key(fit$observations), ]
  cells$shade <- factor(cells$brood %% 4, 0:3)
  tallest <- stats::ave(abs(cells$fish), cells$group, FUN = max)
  roomy <- abs(cells$fish) > tallest / 20 & nobs(fit) <= 30
  cells$label <- ifelse(
    roomy, sub("^[0-9]{2}([0-9]{2})$", "'\\1", cells$brood), ""
  )
  ggplot2::ggplot(
    cells, ggplot2::aes(.data$year, .data$fish, group = -.data$brood)
  ) +
    ggplot2::geom_col(
      ggplot2::aes(fill = .data$shade),
      colour = "grey30", linewidth = 0.2, width = 0.9
    ) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$label),
      position = ggplot2::position_stack(0.5), size = 2.6
    ) +
    ggplot2::scale_fill_manual(
      values = c("#F1F7FB", "#86BCDC", "#C5DFEE", "#4697C6"), guide = "none",
      drop = FALSE
    ) +
    whole_number_axis(cells$year) +
    ggplot2::scale_y_continuous("Fish returned", labels = axis_numbers) +
    group_panels(fit) +
    ggplot2::labs(
      title = "Returns by year, stacked by brood", x = "Year",
      caption = "Labels are broods. The oldest is at the bottom."
    )
}

# Every method that these data allow.
plot_methods <- function(fit, term = family_of(fit)$main_term) {
  term <- check_returns_term(term, fit)
  methods <- methods_where(returns_methods, function(method) {
    nrow(fit$aged) > 0 || !method$needs_ages
  })
  rows <- do.call(rbind, lapply(methods, function(method) {
    other <- refit_returns(fit, method)
    if (!is.null(other)) {
      rows <- brood_points(other, term)
      rows$method <- factor(rep(method, nrow(rows)), names(returns_methods))
      # A line breaks where a brood is missing.
      rows$run <- paste(rows$method, rows$brood - seq_len(nrow(rows)))
      rows[!returns_methods[[method]]$needs_ages | rows$note == "", ]
    }
  }))
  styled <- ggplot2::aes(
    colour = .data$method, shape = .data$method, linetype = .data$method
  )
  colours <- c(ink$main, ink$alert, "#E69F00", "grey45", "black")
  brood_frame(fit, rows, term) + styled +
    ggplot2::geom_line(ggplot2::aes(group = .data$run)) +
    ggplot2::geom_point() +
    ggplot2::scale_colour_manual(
      values = stats::setNames(colours, names(returns_methods))
    ) +
    ggplot2::labs(
      title = "The methods side by side", colour = NULL, shape = NULL,
      linetype = NULL
    )
}

# NULL if the method cannot take the data.
refit_returns <- function(fit, method) {
  if (method == fit$method) {
    return(fit)
  }
  fit$method <- method
  fit$settings$outside <- NULL
  if (!is_banded(method) && !is.null(fit$settings$shares)) {
    fit$settings$shares <- t(colMeans(fit$settings$shares))
  }
  tryCatch(new_returns_fit(fit), saiho_error = function(cause) NULL)
}

plot_inverse <- function(fit) {
  inverse <- return_sensitivity(fit)$inverse
  cells <- expand.grid(lapply(dimnames(inverse), as.double))
  cells$value <- as.vector(inverse)
  cells$sign <- c("-", "", "+")[findInterval(cells$value, c(-0.1, 0.1)) + 1]
  ggplot2::ggplot(cells, ggplot2::aes(.data$year, .data$brood)) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$value)) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$sign), size = min(3.5, 70 / nrow(inverse))
    ) +
    ggplot2::scale_fill_gradient2(
      "Fish gained", low = "#56B4E9", high = ink$alert
    ) +
    ggplot2::scale_y_reverse() +
    ggplot2::labs(
      title = "The inverse matrix", x = "Return year", y = "Brood",
      subtitle = "What one more fish in a year does to each brood"
    )
}

plot_lines <- function(fit) {
  sensitivity <- return_sensitivity(fit)
  lines <- sensitivity$lines
  lines$end <- lines$intercept + lines$slope
  range <- sensitivity$feasible
  ggplot2::ggplot(lines) +
    (if (!anyNA(range)) {
      ggplot2::annotate(
        "rect", xmin = range[1], xmax = range[2], ymin = -Inf, ymax = Inf,
        fill = "grey88"
      )
    }) +
    ggplot2::geom_hline(yintercept = 0, colour = ink$guide) +
    ggplot2::geom_segment(
      ggplot2::aes(0, .data$intercept, xend = 1, yend = .data$end),
      colour = ink$main
    ) +
    ggplot2::geom_text(
      ggplot2::aes(1.01, .data$end, label = .data$brood),
      hjust = 0, size = 3, check_overlap = TRUE
    ) +
    ggplot2::scale_y_continuous("Fish returned", labels = axis_numbers) +
    ggplot2::labs(
      title = "Each brood against the last year's share",
      subtitle = describe_feasible(range),
      x = "Share of the last return that these broods take"
    )
}
