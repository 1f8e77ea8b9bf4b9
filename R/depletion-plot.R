# Which pictures a depletion fit has, and those of its catches.

depletion_pictures <- function(fit) {
  all <- list(
    region = plot_region, profile = plot_profile, scatter = plot_scatter,
    log = plot_log_scatter, ratio = plot_ratio,
    residuals = function(fit) plot_residuals(fit, "pass")
  )
  own <- c(depletion_method(fit)$pictures, "residuals")
  with_estimates_picture(all[own], fit)
}

abundance_title <- "N, initial abundance"

# Every pass fished, before `start` too, with its catch per effort as `y` and
# the `cumulative` catch or effort as `x`.
scatter_points <- function(fit, cumulative) {
  earlier <- fit$earlier_passes
  both <- function(name) c(earlier[[name]], fit$observations[[name]])
  group <- both("group")
  step <- both(cumulative)
  lead <- if (fit$settings$ricker) step / 2 else step
  fitted <- c(rep(NA, nrow(earlier)), fit$observations$.fitted)
  data.frame(
    group = group,
    x = stats::ave(step, group, FUN = cumsum) - lead,
    y = both("catch") / both("effort"),
    fitted = fitted / both("effort"),
    use = rep(c("before start", "analysed"), c(nrow(earlier), nobs(fit)))
  )
}

scatter_frame <- function(fit, points, title) {
  check_panels(fit)
  ggplot2::ggplot(points, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_point(ggplot2::aes(shape = .data$use), size = 2.2) +
    ggplot2::scale_shape_manual(
      NULL,
      values = c(analysed = 16, "before start" = 1),
      guide = if (fit$settings$start > 1) "legend" else "none"
    ) +
    group_panels(fit) +
    ggplot2::labs(title = title, subtitle = describe_main_estimate(fit))
}

plot_scatter <- function(fit) {
  title <- "Catch per effort against cumulative catch"
  points <- scatter_points(fit, "catch")
  curved <- is_linked(fit$settings) || !depletion_method(fit)$constant_p
  scatter_frame(fit, points, title) +
    (if (curved) fitted_path(points) else line_to_axis(fit)) +
    x_scale("Cumulative catch") +
    ggplot2::scale_y_continuous(
      "Catch per unit effort",
      limits = c(0, NA), labels = axis_numbers
    )
}

fitted_path <- function(points) {
  ggplot2::geom_line(
    ggplot2::aes(y = .data$fitted), points[!is.na(points$fitted), ],
    colour = ink$main
  )
}

line_to_axis <- function(fit) {
  line <- depletion_line(fit)
  list(
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$xend, yend = .data$yend), line,
      colour = ink$main
    ),
    ggplot2::geom_point(
      ggplot2::aes(.data$xend, .data$yend), line[line$reaches_axis, ],
      colour = ink$main, shape = 18, size = 3.5
    )
  )
}

# Catch per effort is p (N - cumulative catch). The line runs on to meet the
# axis at N, unless that is so far off that the points would be squashed.
depletion_line <- function(fit) {
  abundance <- estimates_of(fit, "N")$estimate
  p <- estimates_of(fit, "p")$estimate
  steady <- steady_catch_rate(fit)
  height <- function(x) {
    ifelse(is.finite(abundance), p * (abundance - x), steady)
  }
  from <- fit$sites$earlier_catch
  total <- total_catch(fit)
  reaches_axis <- abundance <= 4 * total
  to <- ifelse(reaches_axis, abundance, total)
  line <- data.frame(
    group = fit$sites$group, x = from, y = as.double(height(from)),
    xend = as.double(to), yend = as.double(height(to)), reaches_axis
  )
  line[!is.na(p), ]
}

plot_log_scatter <- function(fit) {
  title <- "Log catch per effort against cumulative effort"
  points <- scatter_points(fit, "effort")
  scatter_frame(fit, points[points$y > 0, ], title) +
    fitted_path(points) +
    ggplot2::labs(
      caption = if (any(points$y == 0)) "Zero catches cannot be shown."
    ) +
    x_scale("Cumulative effort") +
    ggplot2::scale_y_log10(
      "Catch per unit effort (log scale)",
      labels = axis_numbers
    )
}
