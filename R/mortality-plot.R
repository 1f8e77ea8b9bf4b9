# The recoveries under their fitted curve.

mortality_pictures <- function(fit) {
  own <- list(histogram = plot_histogram, log = plot_log_recoveries)
  decay_pictures(fit, own, "from")
}

# Each interval observed, with its recoveries per unit time as `height`.
recovery_bars <- function(fit) {
  bars <- fit$series
  bars <- bars[!is.na(bars$seen + bars$row) & bars$effort > 0, ]
  bars$height <- bars$seen / (bars$edge - bars$from)
  bars$use <- ifelse(is.na(bars$count), "before start", "analysed")
  bars
}

# The expected recoveries per unit time, in a `piece` for each open season.
recovery_curve <- function(fit) {
  steps <- 20
  series <- shown_intervals(fit)
  opens <- starts_run(series$group) | starts_run(series$effort > 0)
  row <- rep(which(series$effort > 0), each = steps)
  # Each point sits just inside its interval, so that a jump in effort shows.
  along <- rep_len(seq(0, 1 - 1e-4, length.out = steps), length(row))
  width <- (series$edge - series$from)[row]
  time <- series$from[row] + along * width
  recovered <- function(time) {
    cohort_states(fit, series$group[row], time)$recovered
  }
  curve <- data.frame(
    group = series$group[row], piece = cumsum(opens)[row], time = time,
    height = (recovered(time + 1e-4 * width) - recovered(time)) / (1e-4 * width)
  )
  # A curve that is far off the data, such as an instant loss, would hide them.
  tallest <- stats::ave(
    series$seen / (series$edge - series$from), series$group,
    FUN = function(x) max(0, x, na.rm = TRUE)
  )
  shown <- curve$height < 4 * tallest[row] & curve$height > 1e-5 * tallest[row]
  curve[which(shown), ]
}

# All but an infinite tail that the user did not give.
shown_intervals <- function(fit) {
  fit$series[is.finite(fit$series$to) | !is.na(fit$series$row), ]
}

recovery_frame <- function(fit, title, log, notes = NULL) {
  check_panels(fit)
  series <- shown_intervals(fit)
  closed <- series[series$effort == 0, ]
  notes <- c(
    if (nrow(closed) > 0) "Closed seasons are shaded.",
    if (any(is_unobserved(series))) "A gap was not observed.",
    if (any(is.infinite(series$to))) "The last interval has no end.",
    notes
  )
  ggplot2::ggplot() +
    ggplot2::geom_rect(
      ggplot2::aes(xmin = .data$from, xmax = .data$edge), closed,
      ymin = -Inf, ymax = Inf, fill = ink$alert, alpha = 0.12
    ) +
    x_scale(time_title(fit)) +
    count_scale("Recoveries per unit time", log) +
    group_panels(fit) +
    ggplot2::labs(
      title = title, subtitle = describe_main_estimate(fit),
      caption = if (length(notes) > 0) paste(notes, collapse = " ")
    )
}

fitted_curve <- function(fit) {
  ggplot2::geom_path(
    ggplot2::aes(.data$time, .data$height, group = .data$piece),
    recovery_curve(fit),
    colour = ink$main, linewidth = 0.7
  )
}

use_scale <- function(fit, manual, analysed, early) {
  manual(
    NULL,
    values = c(analysed = analysed, "before start" = early),
    guide = if (any(fit$cohorts$start > 0)) "legend" else "none"
  )
}

plot_histogram <- function(fit) {
  bars <- ggplot2::aes(
    xmin = .data$from, xmax = .data$edge, ymin = 0, ymax = .data$height,
    fill = .data$use
  )
  recovery_frame(fit, "Recoveries: area is count", log = FALSE) +
    ggplot2::geom_rect(bars, recovery_bars(fit), colour = ink$guide) +
    use_scale(fit, ggplot2::scale_fill_manual, "grey75", "white") +
    fitted_curve(fit)
}

plot_log_recoveries <- function(fit) {
  bars <- recovery_bars(fit)
  zeros <- if (any(bars$seen == 0)) "Zero counts cannot be shown."
  bars <- bars[bars$seen > 0, ]
  level <- ggplot2::aes(
    .data$from, .data$height, xend = .data$edge, yend = .data$height
  )
  middle <- ggplot2::aes(
    (.data$from + .data$edge) / 2, .data$height, shape = .data$use
  )
  recovery_frame(fit, "Recoveries on a log scale", log = TRUE, zeros) +
    ggplot2::geom_segment(level, bars, colour = ink$guide) +
    ggplot2::geom_point(middle, bars, fill = "white", size = 2.2) +
    use_scale(fit, ggplot2::scale_shape_manual, 16, 21) +
    fitted_curve(fit)
}
