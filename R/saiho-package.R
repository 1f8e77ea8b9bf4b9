#' @details Start with `vignette("saiho")`, or `vignette("saiho-ja")` in
#'   Japanese.
#' @keywords internal
#' @useDynLib saiho, .registration = TRUE, .fixes = "C_"
#' @importFrom cli cli_progress_bar
#' @importFrom rlang .data %||%
#' @importFrom stats coef confint fitted logLik nobs predict residuals
#' @importFrom stats AIC anova formula getCall simulate update vcov
"_PACKAGE"

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot
