# The pictures of a season.

season_pictures <- function(fit) {
  own <- list(index = plot_season_index, stock = plot_season_stock)
  if (has_season_region(fit)) {
    own$region <- plot_season_region
  }
  own$residuals <- function(fit) {
    plot_residuals(fit, "time", time_axis_title(fit))
  }
  with_estimates_picture(own, fit)
}

# What both pictures through time have: their axes, panels and pulses.
season_frame <- function(fit, table, title) {
  check_panels(fit)
  pulses <- estimates_of(fit, "recruits")
  ggplot2::ggplot(table, ggplot2::aes(.data$time)) +
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$time), pulses,
      colour = ink$guide, linetype = "dotted"
    ) +
    whole_number_axis(table$time) +
    ggplot2::scale_y_continuous(title, labels = axis_numbers) +
    ggplot2::expand_limits(y = 0) +
    group_panels(fit) +
    ggplot2::labs(x = time_axis_title(fit))
}

season_caption <- function(fit, ...) {
  pulsed <- "recruits" %in% fit$estimates$term
  lines <- c(..., if (pulsed) "A dotted line marks a pulse of recruits.")
  if (length(lines) > 0) paste(lines, collapse = "\n")
}

plot_season_index <- function(fit) {
  steps <- with_dates(fit, fit$steps)
  steps$rate <- steps$fish / steps$effort
  points <- steps[!is.na(steps$rate), ]
  points$shape <- ifelse(is.na(points$index), 1, 16)
  unit <- if (fit$settings$weighed) "Fish" else "Catch"
  season_frame(fit, steps, paste(unit, "per effort")) +
    ggplot2::geom_point(
      ggplot2::aes(y = .data$rate, shape = I(.data$shape)), points, size = 1.8
    ) +
    ggplot2::geom_line(
      ggplot2::aes(y = .data$expected), with_a_line(steps, "expected"),
      colour = ink$main, linewidth = 0.9
    ) +
    ggplot2::labs(
      title = "Catch per effort, with the fitted model",
      subtitle = describe_main_estimate(fit),
      caption = season_caption(
        fit, if (any(points$shape == 1)) "Open points are not fitted."
      )
    )
}

plot_season_stock <- function(fit, remaining = NULL, effort = NULL,
                              level = fit$level) {
  check_panels(fit)
  level <- check_level(level)
  past <- stock_so_far(fit, level)
  closing <- if (!is.null(remaining) && !is.null(effort)) {
    closing_steps(fit, remaining, effort, level)
  }
  future <- if (!is.null(effort)) stock_to_come(fit, closing, effort, level)
  ahead <- rbind(past[ends_run(past$group), ], future)
  top <- highest_stock(past)
  season_frame(fit, with_dates(fit, past), "Stock remaining") +
    stock_layers(with_dates(fit, past), top, "solid") +
    stock_layers(with_dates(fit, ahead), top, "dashed") +
    target_line(fit, remaining) +
    ggplot2::labs(
      title = sprintf("The stock, with a %s band", format_level(level)),
      subtitle = describe_closing(fit, closing, level),
      caption = season_caption(
        fit, if (!is.null(effort)) "The dashed curve is the forecast.",
        if (!is.null(remaining)) "The level line is the target.",
        if (any(past$remaining.high > top[past$group])) {
          "The band goes on beyond the top."
        }
      )
    )
}

# A far upper limit would flatten the picture of its season.
highest_stock <- function(past) {
  centre <- ifelse(
    is.finite(past$remaining), past$remaining, past$remaining.low
  )
  top <- numeric(max(0, past$group))
  top[unique(past$group)] <- 3 * tapply(centre, past$group, max)
  top
}

stock_layers <- function(stock, top, linetype) {
  stock$remaining.high <- pmin(stock$remaining.high, top[stock$group])
  stock$remaining.high[top[stock$group] == 0] <- NA
  list(
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$remaining.low, ymax = .data$remaining.high),
      with_a_line(stock, "remaining.high"),
      fill = ink$main, alpha = if (linetype == "solid") 0.25 else 0.12
    ),
    ggplot2::geom_line(
      ggplot2::aes(y = .data$remaining), with_a_line(stock, "remaining"),
      colour = ink$main, linewidth = 0.9, linetype = linetype
    )
  )
}

# To just past the latest closing time, but for no longer than the season so
# far. With no target, for a third of that.
stock_to_come <- function(fit, closing, effort, level) {
  seasons <- fit$seasons
  so_far <- (seasons$last - seasons$first) / seasons$step + 1
  steps <- if (is.null(closing)) {
    so_far / 3
  } else {
    pmin(so_far, closing$conf.high + 2)
  }
  steps <- replace(ceiling(steps), is.na(steps), 0)
  group <- rep(seasons$group, steps)
  plan <- new_table(list(
    group = group,
    time = time_after(take_rows(seasons, group), sequence(steps)),
    effort = for_each_season(fit, effort, "effort")[group],
    weight = rep(1, length(group))
  ))
  rows <- forecast_seasons(fit, plan, level)
  rows[c("group", "time", paste0("remaining", c("", ".low", ".high")))]
}

target_line <- function(fit, remaining) {
  if (!is.null(remaining)) {
    targets <- data.frame(
      fit$seasons["group"],
      target = for_each_season(fit, remaining, "remaining")
    )
    ggplot2::geom_hline(
      ggplot2::aes(yintercept = .data$target), targets, colour = ink$alert
    )
  }
}

describe_closing <- function(fit, closing, level) {
  if (is.null(closing) || group_count(fit) > 1) {
    return(describe_main_estimate(fit, level))
  }
  time <- time_after(fit$seasons, unlist(closing))
  text <- ifelse(is.finite(time), format_time(fit, time), "no end")
  sprintf(
    "Closing time %s (%s to %s)%s", text[1], text[2], text[3], status_tags(fit)
  )
}

plot_season_region <- function(fit, level = fit$level) {
  check_panels(fit)
  levels <- check_level(level, several = TRUE)
  outline <- season_region(fit, levels, keep_bounds = TRUE)
  region_frame(fit, outline, levels) +
    x_scale("N, initial stock", spans_widely(outline$N)) +
    ggplot2::scale_y_continuous(
      paste("M, per", season_time_unit(fit)), labels = axis_numbers,
      expand = ggplot2::expansion(c(0.05, 0.2))
    )
}
