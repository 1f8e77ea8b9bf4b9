# The words and pictures for a Schnabel fit.

schnabel_outline <- function(fit) {
  sprintf(
    "%s%s, %s.", groups_prefix(fit),
    count_of(sum(fit$stocks$occasions), "occasion"),
    count_of(sum(fit$observations$recaptured), "recapture")
  )
}

schnabel_reading <- function(fit) {
  c(
    "N is the stock, taken to be the same throughout.",
    if (!is_grouped(fit)) describe_fit_test(fit$diagnostics, two_sided = FALSE)
  )
}

schnabel_cautions <- function(fit) {
  depleted <- sum(fit$stocks$kept > fit$estimates$estimate / 10, na.rm = TRUE)
  c(
    describe_new_marks(fit$stocks$only_new, fit$groups),
    describe_few_recaptures(fit),
    describe_low_scatter(fit),
    if (depleted > 0) {
      paste0(
        "Over a tenth of N was caught but not released with a mark",
        at_groups(fit, depleted),
        ". If those fish were kept, the stock fell, and N is its average."
      )
    }
  )
}

describe_low_scatter <- function(fit) {
  test <- fit$diagnostics
  low <- sum(test$statistic < test$df / 2 & test$status == "ok", na.rm = TRUE)
  if (method_of(fit)$regression && low > 0) {
    paste0(
      "The samples scatter less than chance alone would make them",
      at_groups(fit, low),
      ", so the regression's interval is too narrow. Use the default method's."
    )
  }
}

schnabel_pictures <- function(fit) {
  list(
    scatter = plot_marked_shares,
    residuals = function(fit) plot_residuals(fit, "occasion")
  )
}

plot_marked_shares <- function(fit) {
  check_panels(fit)
  line <- fit$estimates[!is.na(fit$estimates$estimate), ]
  ggplot2::ggplot(fit$observations) +
    ggplot2::geom_abline(
      ggplot2::aes(intercept = 0, slope = 1 / .data$estimate), line,
      colour = ink$main
    ) +
    ggplot2::geom_point(
      ggplot2::aes(.data$marked, .data$recaptured / .data$caught), size = 2.2
    ) +
    x_scale("Marked fish at large", limits = c(0, NA)) +
    ggplot2::scale_y_continuous(
      "Marked share of the catch", limits = c(0, NA)
    ) +
    group_panels(fit) +
    ggplot2::labs(
      title = "Marked share against marks at large",
      subtitle = describe_main_estimate(fit),
      caption = "The slope is 1 / N. A curve suggests an open population."
    )
}
