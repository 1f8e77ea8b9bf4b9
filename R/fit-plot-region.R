# The picture of a joint confidence region, whatever its two parameters.

# The fourth and fifth columns of `outline` are the parameters.
region_frame <- function(fit, outline, levels, filled = TRUE) {
  terms <- names(outline)[4:5]
  sorted <- sort(levels, decreasing = TRUE)
  outline$level <- factor(outline$level, sorted, format_level(sorted))
  axes <- ggplot2::aes(.data[[terms[1]]], .data[[terms[2]]])
  ggplot2::ggplot(outline, axes) +
    region_layers(outline, filled) +
    estimate_points(fit, terms) +
    open_region_notes(outline) +
    group_panels(fit) +
    ggplot2::labs(
      title = "Joint confidence region",
      subtitle = describe_main_estimate(fit, marked_level(fit, levels)),
      caption = region_caption(fit, open = any(outline$unbounded))
    )
}

# The level at which the limits of single parameters are shown.
marked_level <- function(fit, levels) {
  if (fit$level %in% levels) fit$level else max(levels)
}

# Translucent fills pile up, so that lower levels come out darker. A plain grid
# can break the outline into pieces, which no fill would do justice.
region_layers <- function(outline, filled) {
  if (nrow(outline) == 0) {
    return(NULL)
  }
  piece <- ggplot2::aes(group = interaction(.data$piece, .data$level))
  levels <- nlevels(outline$level)
  list(
    if (filled) ggplot2::geom_polygon(piece, fill = ink$main, alpha = 0.18),
    ggplot2::geom_path(
      ggplot2::aes(group = !!piece$group, linewidth = .data$level),
      colour = ink$main
    ),
    ggplot2::scale_linewidth_manual(
      "Region",
      values = seq(0.9, 0.3, length.out = levels),
      guide = ggplot2::guide_legend(order = 1)
    )
  )
}

estimate_points <- function(fit, terms) {
  points <- lapply(terms, function(term) estimates_of(fit, term)$estimate)
  shown <- is.finite(points[[1]]) & is.finite(points[[2]])
  points <- c(stats::setNames(points, terms), fit$diagnostics["group"])
  ggplot2::geom_point(data = take_rows(points, which(shown)), size = 2.2)
}

open_region_notes <- function(outline) {
  open <- unique(outline[outline$unbounded, c("group", "level")])
  levels <- vapply(split(paste(open$level), open$group), list_of, "")
  notes <- data.frame(
    group = as.integer(names(levels)),
    label = sprintf("unbounded\nat %s", levels)
  )
  ggplot2::geom_text(
    ggplot2::aes(x = Inf, y = Inf, label = .data$label), notes,
    hjust = 1.1, vjust = 1.3, size = 3.3, lineheight = 1
  )
}

region_caption <- function(fit, open = FALSE) {
  lines <- c(
    if (open) "An open outline goes on without end: there is no upper limit.",
    if (!all(has_region(fit))) "An empty panel's data are too weak to draw."
  )
  if (length(lines) > 0) paste(lines, collapse = "\n")
}
