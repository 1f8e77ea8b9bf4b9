# A rate against a trait: its predictions, and their picture.

# A row for each of `newdata` on each occasion of each group that it names, or
# on all, for each rate.
predict_rates <- function(fit, newdata, level) {
  model <- fit$settings$models[[1]]
  if (!has_traits(model)) {
    abort_unsupported(
      "`newdata` is for a model with traits of single fish.",
      "`tidy()` has every other model's rates."
    )
  }
  newdata <- as_fitted_kinds(newdata, model$traits$values)
  study <- fit$study
  n <- length(study$time)
  places <- c(
    take_rows(study$groups, rep(seq_len(nrow(study$groups)), each = n)),
    list(occasion = rep(study$occasion, nrow(study$groups)))
  )
  pairs <- match_places(newdata, places)
  rows <- bind_rows(Map(function(rate, term) {
    own <- filter_rows(pairs, model[[rate]]$used[pairs$cell])
    limits <- rate_limits(
      fit, rate, take_rows(newdata, own$row), own$cell, level
    )
    bind_rows(list(
      c(own, list(term = rep(term, nrow(own))), limits),
      known_rows(pairs, model[[rate]]$known[pairs$cell], term)
    ))
  }, c("survival", "capture"), c("phi", "p")))
  rows <- take_rows(rows, order(rows$row, rows$term == "p", rows$cell))
  new_table(c(
    take_rows(newdata[setdiff(names(newdata), names(places))], rows$row),
    take_rows(places, rows$cell), rows[-(1:2)]
  ))
}

known_rows <- function(pairs, known, term) {
  at <- which(!is.na(known))
  value <- as.double(known[at])
  c(take_rows(pairs, at), list(
    term = rep(term, length(at)), estimate = value, std.error = 0 * value,
    conf.low = value, conf.high = value
  ))
}

match_places <- function(newdata, places) {
  given <- intersect(names(places), names(newdata))
  named <- labels_by(newdata, given)
  same <- outer(labels_by(new_table(places), given), named, "==")
  check_elements(
    colSums(same) == 0, named, "newdata",
    "must name groups and occasions of the study", in_row
  )
  new_table(list(row = col(same)[same], cell = row(same)[same]))
}

# Wald's limits, on the logit scale.
rate_limits <- function(fit, rate, traits, cell, level) {
  model <- fit$settings$models[[1]]
  design <- model[[rate]]
  variables <- take_rows(design$variables, cell)
  own <- intersect(names(model$traits$typical), names(variables))
  variables[own] <- traits[own]
  logit <- if (length(cell) > 0) {
    x <- apply_recipe(design$recipe, "newdata", variables)
    combine_effects(x, model, rate, fit$settings$parameters)
  }
  power <- design$duration[cell] %||% 1
  half_width <- stats::qt((1 + level) / 2, fit$scales$df[1]) * logit$std.error
  chance <- function(shift) stats::plogis(as.double(logit$estimate + shift))
  list(
    estimate = chance(0)^power,
    std.error = power * chance(0)^power * (1 - chance(0)) * logit$std.error,
    conf.low = chance(-half_width)^power, conf.high = chance(half_width)^power
  )
}

plot_trait <- function(fit, along = NULL, occasion = NULL, level = fit$level) {
  traits <- fit$settings$models[[1]]$traits
  along <- check_choice(
    along %||% names(traits$typical), names(traits$typical), "along"
  )
  rows <- trait_curves(fit, traits, along, occasion, check_level(level))
  layers <- if (is.numeric(rows$x)) {
    list(
      ggplot2::geom_ribbon(
        ggplot2::aes(fill = .data$series), alpha = 0.18, show.legend = FALSE
      ),
      ggplot2::geom_line(
        ggplot2::aes(colour = .data$series, linetype = .data$series)
      )
    )
  } else {
    ggplot2::geom_pointrange(
      ggplot2::aes(colour = .data$series),
      position = ggplot2::position_dodge(0.5)
    )
  }
  axes <- ggplot2::aes(
    .data$x, .data$estimate, ymin = .data$conf.low, ymax = .data$conf.high
  )
  key <- if (is_grouped(fit)) "legend" else "none"
  ggplot2::ggplot(rows, axes) + layers +
    ggplot2::scale_colour_viridis_d(end = 0.7) +
    ggplot2::scale_fill_viridis_d(end = 0.7) +
    ggplot2::scale_y_continuous(NULL, limits = 0:1) +
    ggplot2::facet_wrap("panel") +
    ggplot2::guides(colour = key, linetype = key) +
    ggplot2::labs(
      title = paste("Rates with", format_level(level), "intervals"), x = along,
      colour = NULL, linetype = NULL
    )
}

# For each rate that the trait affects, on one occasion: by default its middle.
trait_curves <- function(fit, traits, along, occasion, level) {
  values <- traits$values[[along]]
  x <- if (is.numeric(values)) {
    seq(min(values), max(values), length.out = 60)
  } else {
    sort(unique(values))
  }
  newdata <- replace(lapply(traits$typical, rep, length(x)), along, list(x))
  newdata$occasion <- if (!is.null(occasion)) rep_len(occasion, length(x))
  rows <- predict_rates(fit, new_table(newdata), level)
  affected <- vapply(formula(fit), function(f) along %in% all.vars(f), TRUE)
  labels <- function(table) group_labels(c(table[names(fit$groups)], ""))
  rows$series <- sub(":$", "", labels(rows))
  rows <- filter_rows(rows, rows$term %in% c("phi", "p")[affected] &
    !is.na(rows$estimate) & labels(rows) %in% labels(fit$groups))
  at <- match(rows$occasion, fit$study$occasion)
  middle <- stats::ave(at, rows$term, FUN = function(x) {
    sort(x)[ceiling(length(x) / 2)]
  })
  rows <- filter_rows(rows, at == middle)
  rows$x <- rows[[along]]
  rows$panel <- paste0(term_titles[rows$term], ", occasion ", rows$occasion)
  rows
}
