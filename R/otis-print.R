# The words and the picture for a fit by fit_closed().

otis_title <- function(fit) {
  title <- paste("Closed population,", method_of(fit)$title)
  if (isTRUE(fit$settings$format_2_model)) sub("Mth", "Mh", title) else title
}

otis_outline <- function(fit) {
  sprintf(
    "%s%s, %s fish, %s.", groups_prefix(fit),
    count_of(length(unique(fit$occasions$occasion)), "occasion"),
    format_number(sum(fit$stocks$least)),
    count_of(sum(fit$occasions$caught), "capture")
  )
}

otis_reading <- function(fit) {
  if (is_grouped(fit) || !is.finite(fit$estimates$estimate)) {
    return(NULL)
  }
  stock <- lapply(fit$stocks, format_number, digits = 2)
  c(
    if (method_of(fit)$logit_normal) {
      sprintf(
        "Fish differ by a standard deviation of %s in logit chance.", stock$sd
      )
    },
    if (method_of(fit)$response) {
      sprintf(
        "The chance of capture is %s at first, and %s once marked.",
        stock$first_p, stock$later_p
      )
    },
    describe_fit_test(fit$diagnostics, two_sided = FALSE)
  )
}

otis_verdict <- function(fit) {
  switch(fit$diagnostics$status,
    too_few = "There are too few fish or occasions for this model to give N.",
    not_converged = "The search for the maximum did not settle.",
    trap_response = describe_trap_response(fit),
    poor_fit = paste(
      "The captures are not as this model expects, so its interval may miss.",
      "See `plot(fit)`, and compare the other models with `anova()`."
    ),
    unbounded = describe_no_upper_limit(fit),
    marking_verdict(fit)
  )
}

describe_no_upper_limit <- function(fit) {
  paste(c(
    "The data put no upper limit on N under this model.",
    if (method_of(fit)$logit_normal && !method_of(fit)$prior) {
      c(
        "They cannot measure how much fish differ. `method = \"penalised\"`",
        "adds a weak prior on that, and usually has an upper limit."
      )
    }
  ), collapse = " ")
}

otis_cautions <- function(fit) {
  hidden <- !is_grouped(fit) && is.infinite(fit$estimates$conf.high) &&
    fit$diagnostics$status %in% c("trap_response", "poor_fit", "boundary")
  c(if (hidden) describe_no_upper_limit(fit), method_of(fit)$caution)
}

plot_frequencies <- function(fit) {
  check_panels(fit)
  cells <- fit$observations
  by_catch <- !is.null(cells[["marked"]])
  cells$x <- cells[["captures"]] %||%
    match(cells$occasion, sort(unique(fit$occasions$occasion)))
  cells$kind <- if (by_catch) ifelse(cells$marked, "marked", "unmarked") else ""
  beside <- ggplot2::position_dodge(0.8)
  ggplot2::ggplot(cells, ggplot2::aes(.data$x, group = .data$kind)) +
    ggplot2::geom_col(
      ggplot2::aes(y = .data$count, fill = .data$kind), width = 0.8,
      position = beside, show.legend = by_catch
    ) +
    ggplot2::geom_point(
      ggplot2::aes(y = .data$.fitted), position = beside, size = 2.2,
      na.rm = TRUE
    ) +
    ggplot2::scale_fill_manual(NULL, values = c("#86BCDC", "grey85")) +
    x_scale(
      if (by_catch) "Occasion" else "Times caught",
      breaks = function(x) unique(round(pretty(x, 8)))
    ) +
    group_panels(fit) +
    ggplot2::labs(
      title = if (by_catch) "Catches" else "Frequencies of capture", y = "Fish",
      subtitle = describe_main_estimate(fit),
      caption = "Bars are observed, and points expected."
    )
}
