# The pictures of a run past a trap.

stratified_pictures <- function(fit) {
  list(
    run = plot_run, efficiency = plot_efficiency, estimates = plot_run_totals,
    residuals = plot_release_residuals
  )
}

plot_release_residuals <- function(fit) {
  fit$observations$.pearson[fit$observations$.fitted %in% 0] <- NA
  plot_residuals(fit, "time", time_axis_title(fit))
}

sparse_labels <- function() {
  ggplot2::guides(x = ggplot2::guide_axis(check.overlap = TRUE))
}

# The estimates of one term, with the columns of their strata.
stratum_points <- function(fit, term, level) {
  check_panels(fit)
  rows <- estimates_at(fit, level, NULL)
  own <- fit$strata[c("fished", "recaptured", "met")]
  new_table(c(filter_rows(rows, rows$term == term), own))
}

trapping_kinds <- c("all the time" = 16, "part of it" = 24, "not at all" = 21)

plot_run <- function(fit, level = fit$level) {
  level <- check_level(level)
  rows <- stratum_points(fit, "N", level)
  kind <- 1 + (rows$fished < 1) + (rows$fished == 0)
  rows$kind <- factor(names(trapping_kinds)[kind], names(trapping_kinds))
  # One far upper limit would flatten the picture of its run.
  top <- 2.5 * stats::ave(pmax(1, rows$estimate), rows$group, FUN = max)
  rows$to <- pmin(rows$conf.high, top)
  ggplot2::ggplot(rows, ggplot2::aes(.data$time)) +
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$conf.low, ymax = .data$to),
      with_a_line(rows, "to"), fill = ink$main, alpha = 0.25
    ) +
    ggplot2::geom_line(
      ggplot2::aes(y = .data$estimate), with_a_line(rows, "estimate"),
      colour = ink$main
    ) +
    ggplot2::geom_point(
      ggplot2::aes(y = .data$estimate, shape = .data$kind), colour = ink$main,
      fill = "white", size = point_size(fit), na.rm = TRUE,
      show.legend = any(kind > 1)
    ) +
    ggplot2::scale_shape_manual(
      "The trap ran", values = trapping_kinds,
      limits = levels(droplevels(rows$kind))
    ) +
    whole_number_axis(rows$time) +
    sparse_labels() +
    ggplot2::scale_y_continuous(
      "N, unmarked fish passing", labels = axis_numbers
    ) +
    ggplot2::expand_limits(y = 0) +
    group_panels(fit) +
    ggplot2::labs(
      title = sprintf("The run, with a %s band", format_level(level)),
      subtitle = describe_main_estimate(as_totals(fit, level)),
      x = time_axis_title(fit),
      caption = if (any(rows$conf.high > top, na.rm = TRUE)) {
        "The band goes on beyond the top."
      }
    )
}

point_size <- function(fit) {
  if (nrow(fit$strata) > 60) 1.2 else 2
}

plot_efficiency <- function(fit, along = "time", level = fit$level) {
  level <- check_level(level)
  rows <- stratum_points(fit, "p", level)
  columns <- c(rows["time"], fit$variables[-1])
  along <- check_choice(along, unique(names(columns)), "along")
  rows$x <- columns[[along]]
  rows$own <- ifelse(rows$met > 0, pmin(1, rows$recaptured / rows$met), NA)
  rows <- filter_rows(rows, !is.na(rows$x) & !is.na(rows$estimate))
  ggplot2::ggplot(rows, ggplot2::aes(.data$x)) +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high),
      colour = ink$main, alpha = 0.6
    ) +
    ggplot2::geom_point(
      ggplot2::aes(y = .data$estimate), colour = ink$main,
      size = point_size(fit)
    ) +
    ggplot2::geom_point(
      ggplot2::aes(y = .data$own), shape = 4, colour = ink$alert,
      size = point_size(fit), na.rm = TRUE
    ) +
    sparse_labels() +
    along_axis(rows$x) +
    ggplot2::scale_y_continuous("p, the trap's efficiency") +
    ggplot2::expand_limits(y = 0) +
    group_panels(fit) +
    ggplot2::labs(
      title = sprintf("Efficiency, with %s intervals", format_level(level)),
      x = if (along == "time") time_axis_title(fit) else along,
      caption = "A cross is the share of that stratum's marks that was caught."
    )
}

# The fit with each run's total as its only estimate.
as_totals <- function(fit, level) {
  totals <- run_totals(fit, level)
  rows <- c(totals[1], list(term = rep("N", nrow(totals))), totals[-1])
  replace(fit, c("estimates", "level"), list(new_table(rows), level))
}

plot_run_totals <- function(fit, level = fit$level, along = NULL,
                            panels = NULL) {
  fit <- as_totals(fit, check_level(level))
  plot_estimates(fit, along = along, panels = panels)
}
