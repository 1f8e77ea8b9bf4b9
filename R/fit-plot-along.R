# The picture of one term along a column, such as the year, in panels.

# Six by six, beyond which the axes cannot be read.
most_panels <- 36

# The columns `along` which to draw and by which to make `panels`, or NULL for a
# ranking. Groups that are too many to name go along their years or dates.
choose_layout <- function(fit, along, panels) {
  columns <- group_columns(fit)
  keys <- names(fit$groups)
  if (is.null(along) && is.null(panels)) {
    along <- Find(function(name) is_time_column(columns[[name]]), rev(keys))
    if (is.null(along) || group_count(fit) <= most_named_groups) {
      return(NULL)
    }
    panels <- Find(function(name) {
      length(unique(columns[[name]])) <= most_panels
    }, setdiff(keys, along))
  }
  choose <- function(x, name) check_choice(x, names(columns), name)
  panels <- unlist(lapply(panels, choose, "panels"))
  list(
    along = choose(along %||% rev(setdiff(keys, panels))[1], "along"),
    panels = panels
  )
}

is_time_column <- function(x) {
  inherits(x, c("Date", "POSIXct")) ||
    (is.numeric(x) && all(x %in% 1800:2200))
}

plot_along <- function(fit, level, term, along, panels) {
  rows <- rows_along(fit, level, term, along, panels)
  named <- nlevels(rows$series) %in% 2:6
  spacing <- ggplot2::resolution(stats::na.omit(as.double(rows$x)), FALSE)
  beside <- ggplot2::position_dodge(0.7 * spacing)
  look <- if (named) ggplot2::aes(colour = .data$series, shape = .data$series)
  ggplot2::ggplot(rows, ggplot2::aes(.data$x, group = .data$series)) +
    ggplot2::geom_linerange(
      ggplot2::aes(
        ymin = .data$conf.low, ymax = .data$conf.high, colour = !!look$colour
      ),
      position = beside, alpha = 0.6, na.rm = TRUE
    ) +
    ggplot2::geom_point(
      ggplot2::aes(y = .data$estimate, !!!look), position = beside, size = 1.5,
      na.rm = TRUE
    ) +
    ggplot2::scale_colour_viridis_d(NULL, end = 0.8) +
    ggplot2::scale_shape(NULL) +
    ggplot2::scale_y_continuous(term, labels = axis_numbers) +
    ggplot2::geom_hline(yintercept = 0, colour = "grey80") +
    along_axis(rows$x) +
    (if (length(panels) > 0) ggplot2::facet_wrap("panel", scales = "free_y")) +
    ggplot2::labs(
      title = paste(term, "with", format_level(level), "intervals"), x = along,
      caption = if (any(is.infinite(rows$conf.high))) {
        "A bar that runs off the top has no upper limit."
      }
    )
}

# Each with its `x`, its `panel`, and the `series` that it is within those.
rows_along <- function(fit, level, term, along, panels) {
  columns <- group_columns(fit)
  rows <- shown_estimates(fit, estimates_at(fit, level, NULL))
  rows <- filter_rows(rows, rows$term == term)
  rows$estimate[is.infinite(rows$estimate)] <- NA
  labels <- function(names) {
    sets <- find_groups(columns, names, nrow(columns))
    text <- if (length(names) > 0) group_labels(sets$keys) else ""
    factor(text[sets$index], unique(text))
  }
  x <- columns[[along]]
  continuous <- is.numeric(x) || inherits(x, c("Date", "POSIXct"))
  rows$x <- if (continuous) x else labels(along)
  rows$panel <- labels(panels)
  rows$series <- labels(setdiff(names(fit$groups), c(along, panels)))
  if (nlevels(rows$panel) > most_panels) {
    abort_limit(
      sprintf("This picture has room for %d panels.", most_panels),
      "Choose some series with `groups`."
    )
  }
  rows
}

along_axis <- function(x) {
  if (is.factor(x)) {
    slanted_labels(x)
  } else if (is.numeric(x) && all(is_whole(x), na.rm = TRUE)) {
    whole_numbers <- function(x) unique(round(pretty(x, 3)))
    ggplot2::scale_x_continuous(breaks = whole_numbers)
  }
}

slanted_labels <- function(x) {
  if (sum(nchar(paste(unique(x)))) > 30) {
    guide <- ggplot2::guide_axis(angle = 60, check.overlap = TRUE)
    ggplot2::guides(x = guide)
  }
}
