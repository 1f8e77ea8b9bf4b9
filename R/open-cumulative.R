#' Survival from release to each later occasion
#'
#' For fish that are followed along a route, this is the share that reaches each
#' dam or receiver. It is the product of the survivals on the way, with a
#' profile likelihood interval of its own. Unlike the delta method, that stays
#' right when a reach's survival is at 1.
#'
#' @param fit A fit by [fit_cjs()], or by [fit_jolly_seber()] with
#'   `method = "ml"`. With traits, the survival is that of its typical fish.
#' @param from The occasion to start from, by its label or, if labels are not
#'   numbers, its place. By default the first. A group that was first fished
#'   later starts then.
#' @param level The confidence level; by default that of the fit.
#' @param x The result of `cumulative_survival()`.
#' @param ... Must be empty.
#' @return A data frame with the `by` columns, the `occasion` reached,
#'   `estimate`, `std.error`, `conf.low`, `conf.high` and a `note`. The notes
#'   are those of [fit_jolly_seber()], and `"product_only"` where the product
#'   can be estimated though one of its factors cannot. `plot()` gives its
#'   curve, as a ggplot.
#' @examples
#' study <- recaptures_from_histories(
#'   c("1000", "1100", "1010", "1110", "1001", "1101", "1011", "1111"),
#'   count = c(210, 120, 35, 60, 12, 25, 20, 38)
#' )
#' curve <- cumulative_survival(fit_cjs(study))
#' curve
#' plot(curve)
#' @export
cumulative_survival <- function(fit, from = NULL, level = fit$level) {
  check_given(fit = missing(fit))
  fit <- check_fit(fit)
  if (is.null(fit[["study"]]) || !has_likelihood(fit)) {
    abort_unsupported(
      "Cumulative survival needs a likelihood fit to a tagging study.",
      "Use `fit_cjs()`, or `fit_jolly_seber(method = \"ml\")`."
    )
  }
  study <- fit$study
  start <- check_from(from, study)
  products <- function(model, fished) products_from(start, fished)
  c_hat <- fit_dispersion(fit)
  fits <- fit_open_models(
    study, fit$settings, deviance_threshold(c_hat, check_level(level)),
    "products",
    products
  )
  cells <- products_from(start, study$fished)
  rows <- bind_rows(lapply(fits, `[[`, "estimates"))
  place <- arrayInd(cells$to, dim(study$fished))
  lacking <- cumsum(estimates_of(fit, "phi")$note %in% factor_notes)
  lacking <- lacking[cells$to - 1] > c(0, lacking)[cells$from]
  table <- with_keys(study, list(
    group = place[, 2], occasion = study$occasion[place[, 1]],
    estimate = rows$value,
    std.error = sqrt(c_hat$value[place[, 2]] * rows$variance),
    conf.low = rows$low, conf.high = rows$high,
    note = replace(rows$note, lacking & !is.na(rows$value), "product_only")
  ))
  structure(
    table, class = c("saiho_cumulative", "data.frame"), route = study$occasion
  )
}

factor_notes <- c("confounded", "undetermined")

check_from <- function(from, study) {
  starts <- utils::head(seq_along(study$time), -1)
  single <- length(from) == 1 && is_plain_vector(plain_labels(from))
  labelled <- if (single) match(paste(from), paste(study$occasion))
  by_place <- is.null(from) || (is_number(from) && !is.numeric(study$occasion))
  start <- if (by_place) from %||% 1 else labelled
  if (!isTRUE(start %in% starts)) {
    abort_argument("from", "an occasion before the last", from)
  }
  start
}

# From each group's first occasion fished since `start`, to each later one.
products_from <- function(start, fished) {
  cells <- which(fished & row(fished) >= start)
  first <- cells[match(col(fished)[cells], col(fished)[cells])]
  list(from = first[cells > first], to = cells[cells > first])
}

#' @rdname cumulative_survival
#' @export
plot.saiho_cumulative <- function(x, ...) {
  check_no_dots(...)
  keys <- x[seq_len(match("occasion", names(x)) - 1)]
  rows <- as.data.frame(x)[!is.na(x$estimate), ]
  rows$series <- if (length(keys) > 0) {
    group_labels(keys)[!is.na(x$estimate)]
  } else {
    rep("", nrow(rows))
  }
  places <- union(paste(attr(x, "route")), paste(x$occasion))
  rows$x <- factor(paste(rows$occasion), places)
  beside <- ggplot2::position_dodge(0.3)
  key <- if (length(keys) > 0) "legend" else "none"
  ggplot2::ggplot(rows, ggplot2::aes(
    .data$x, .data$estimate, group = .data$series, colour = .data$series
  )) +
    ggplot2::geom_path(
      ggplot2::aes(linetype = .data$series), position = beside
    ) +
    ggplot2::geom_pointrange(
      ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high),
      position = beside, size = 0.3, show.legend = FALSE
    ) +
    ggplot2::scale_colour_viridis_d(end = 0.7) +
    ggplot2::scale_y_continuous("Share surviving", limits = 0:1) +
    slanted_labels(rows$x) +
    ggplot2::guides(colour = key, linetype = key) +
    ggplot2::labs(
      title = "Cumulative survival", x = "Occasion reached", colour = NULL,
      linetype = NULL
    ) +
    saiho_theme()
}

#' @rdname cumulative_survival
#' @param object As `x`.
#' @export
autoplot.saiho_cumulative <- function(object, ...) {
  plot.saiho_cumulative(object, ...)
}
