# The pictures of a depletion fit's uncertainty: its region and its profile.

plot_region <- function(fit, level = fit$level, grid = NULL, window = NULL,
                        refine = is.null(grid)) {
  check_panels(fit)
  request <- region_request(level, grid, window, refine)
  outline <- trace_region(fit, request, keep_bounds = request$bends)
  marked <- marked_level(fit, request$levels)
  region_frame(fit, outline, request$levels, filled = request$bends) +
    limit_lines(fit, marked) +
    x_scale(abundance_title, log = squashes(outline)) +
    ggplot2::scale_y_continuous("p, per unit effort", labels = axis_numbers) +
    ggplot2::coord_cartesian(window[["N"]], window[["p"]])
}

# Each panel has its own range, so it is the widest panel that decides.
squashes <- function(curve) {
  any(vapply(split(curve$N, curve$group), spans_widely, TRUE))
}

limit_kinds <- c(profile = "N alone", joint = "joint extent")

limit_linetypes <- function(level) {
  ggplot2::scale_linetype_manual(
    paste(format_level(level), "limits"),
    values = stats::setNames(c("dashed", "dotted"), limit_kinds)
  )
}

limit_lines <- function(fit, level) {
  limits <- do.call(rbind, lapply(names(limit_kinds), function(type) {
    rows <- estimates_at(fit, level, type)[fit$estimates$term == "N", ]
    data.frame(
      group = rows$group, N = c(rows$conf.low, rows$conf.high),
      kind = factor(limit_kinds[[type]], limit_kinds)
    )
  }))
  limits <- limits[is.finite(limits$N) & has_region(fit)[limits$group], ]
  if (nrow(limits) > 0) {
    list(
      ggplot2::geom_vline(
        ggplot2::aes(xintercept = .data$N, linetype = .data$kind), limits,
        colour = ink$guide, key_glyph = "path"
      ),
      limit_linetypes(level)
    )
  }
}

# The profile ------------------------------------------------------------------

plot_profile <- function(fit, level = fit$level) {
  check_panels(fit)
  level <- check_level(level)
  curve <- profile_curves(fit, level)
  objective <- depletion_method(fit)$objective
  ggplot2::ggplot(curve, ggplot2::aes(.data$N, .data$deviance)) +
    ggplot2::geom_line(colour = ink$main, linewidth = 0.9) +
    threshold_lines(fit, level) +
    limit_lines(fit, level) +
    x_scale(abundance_title, log = squashes(curve)) +
    group_panels(fit) +
    ggplot2::labs(
      title = "Profile of N, with p at its best",
      subtitle = describe_main_estimate(fit, level),
      caption = region_caption(fit), y = paste("Rise in scaled", objective)
    )
}

threshold_lines <- function(fit, level) {
  group <- which(has_region(fit))
  c_hat <- list(value = 1, df = fit$sites$dispersion_df[group])
  thresholds <- data.frame(
    group = rep(group, 2),
    threshold = c(
      deviance_threshold(c_hat, level), deviance_threshold(c_hat, level, TRUE)
    ),
    kind = factor(rep(unname(limit_kinds), each = length(group)), limit_kinds)
  )
  ggplot2::geom_hline(
    ggplot2::aes(yintercept = .data$threshold, linetype = .data$kind),
    thresholds, colour = ink$guide, show.legend = FALSE
  )
}

# Each curve runs a little past the joint limits, to be seen to cross both
# thresholds.
profile_curves <- function(fit, level) {
  points <- 200L
  outline <- trace_region(fit, region_request(level), TRUE)
  drawn <- unique(outline$group)
  fit <- keep_groups(fit, drawn)
  low <- vapply(split(outline$N, outline$group), min, 0)
  high <- vapply(split(outline$N, outline$group), max, 0)
  group <- rep(seq_along(drawn), each = points)
  start <- pmax(total_catch(fit), low / (high / low)^0.02)[group]
  end <- (high * (high / low)^0.1)[group]
  along <- rep(seq(0, 1, length.out = points), length(drawn))
  abundance <- start * (end / start)^along
  deviance <- .Call(
    C_depletion_profile, survey_for_c(fit),
    options_for_c(fit$method, fit$settings, level),
    list(N = abundance - fit$sites$earlier_catch[group], points = points)
  )
  data.frame(group = drawn[group], N = unname(abundance), deviance = deviance)
}
