# The picture of a plan: precision against effort.

#' @rdname print.saiho_plan
#' @export
plot.saiho_plan <- function(x, type = "precision", ...) {
  check_no_dots(...)
  check_choice(type, "precision", "type")
  points <- plan_points(check_plan(x))
  ggplot2::ggplot(points, ggplot2::aes(.data$effort, .data$y)) +
    ggplot2::geom_hline(
      yintercept = x$target, colour = ink$alert, linetype = "dashed"
    ) +
    design_lines(points) +
    ggplot2::geom_point(
      data = points[points$chosen, ], shape = 1, size = 6, stroke = 0.9
    ) +
    x_scale(effort_title(x), log = spans_widely(points$effort)) +
    ggplot2::scale_y_log10(
      "Half-width of the interval (log scale)",
      labels = function(share) paste0(format_number(100 * share), "%")
    ) +
    (if (max(x$designs$scenario) > 1) scenario_panels()) +
    ggplot2::labs(
      title = paste("Precision of", x$term, "against effort"),
      subtitle = sprintf(
        "The dashed line is the target of %s. A ring marks the design chosen.",
        format_level(x$target)
      ),
      caption = if (!all(points$shown)) {
        "An open triangle is off the scale: such a survey is all but useless."
      }
    ) +
    saiho_theme()
}

#' @rdname print.saiho_plan
#' @export
autoplot.saiho_plan <- function(object, ...) {
  plot.saiho_plan(object, ...)
}

# A line runs along the choice that has most values, and is named by the others.
plan_points <- function(plan) {
  points <- judged_designs(plan)
  finite <- points$precision[is.finite(points$precision)]
  top <- 2 * min(max(1, plan$target, finite), 20 * plan$target)
  points$shown <- !is.na(points$precision) & points$precision < top
  points$y <- ifelse(
    points$shown, pmax(points$precision, plan$target / 100), top
  )
  in_order <- function(columns) {
    labels <- if (length(columns) > 0) describe_values(points[columns]) else ""
    factor(labels, unique(labels))
  }
  choices <- varied(plan, plan$designs$design)
  values <- vapply(points[choices], function(x) length(unique(x)), 0)
  values[names(values) == "released"] <- Inf
  along <- names(which.max(values))
  points$line <- in_order(setdiff(choices, along))
  points$scenario <- in_order(varied(plan, plan$designs$truth))
  points
}

design_lines <- function(points) {
  lines <- nlevels(points$line)
  shown <- as.double(points$shown)
  on_line <- stats::ave(shown, points$line, points$scenario, FUN = sum)
  joined <- shown * on_line > 1
  list(
    ggplot2::geom_line(ggplot2::aes(colour = .data$line), points[joined, ]),
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$line, shape = .data$shown),
      size = 2.2, fill = "white"
    ),
    ggplot2::scale_shape_manual(
      values = c("TRUE" = 16, "FALSE" = 24), guide = "none"
    ),
    if (lines == 1) {
      ggplot2::scale_colour_manual(values = ink$main, guide = "none")
    } else {
      # From dark to light, which survives greyscale.
      ggplot2::scale_colour_viridis_d(NULL, end = 0.8)
    }
  )
}

effort_title <- function(plan) {
  switch(plan$family,
    depletion = paste(
      "Effort, in passes at p =", format_number(min(plan$designs$table$p))
    ),
    jolly_seber = "Captures in all",
    mortality = "Fish released"
  )
}

scenario_panels <- function() {
  stacked <- ggplot2::as_labeller(function(x) gsub(", ", "\n", x, fixed = TRUE))
  ggplot2::facet_wrap("scenario", labeller = stacked)
}
