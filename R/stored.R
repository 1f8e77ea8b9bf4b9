# Opening what users saved. Each check returns its object in today's format, so
# every exported function starts with one.

# Raise these whenever the stored shape changes. Migrate below, or in a family's
# `upgrade()` if the change is to that family alone.
fit_format <- 3L
recaptures_format <- 2L
plan_format <- 1L

check_stored <- function(x, class, format, name, maker) {
  if (!inherits(x, class) || !is.list(x) || !is_number(x$format)) {
    abort_argument(name, paste("the result of", maker), x)
  }
  if (x$format > format) {
    abort_version(
      sprintf("This was saved in format %s by a newer saiho.", x$format),
      "Update saiho to open it."
    )
  }
  x
}

check_plan <- function(x) {
  check_stored(x, "saiho_plan", plan_format, "x", "a `plan_*()` function")
}

# Format 1 did not record which occasions each group was fished on.
check_recaptures <- function(x, fished = NULL) {
  check_given(x = missing(x))
  maker <- "a `recaptures_from_*()` function"
  check_stored(x, "saiho_recaptures", recaptures_format, "x", maker)
  if (x$format == 1) {
    x <- with_fished(x, fished)
    x$format <- 2L
  }
  x
}

# Limits at another level are found afresh. They must follow the rule that the
# stored ones did.
check_fit <- function(fit) {
  check_stored(fit, "saiho_fit", fit_format, "fit", "a `fit_*()` function")
  if (fit$format == 1) {
    fit <- from_format_1(fit)
  }
  if (fit$format == 2) {
    fit <- replace(family_of(fit)$upgrade(fit), "format", 3L)
  }
  fit
}

# Format 1 did not moderate a dispersion, and took every group to be fished
# throughout.
from_format_1 <- function(fit) {
  if (identical(fit$settings$dispersion, "auto")) {
    fit$settings$dispersion <- "unmoderated"
  }
  if (!is.null(fit$study)) {
    fit$study <- check_recaptures(fit$study, fished = TRUE)
  }
  fit <- family_of(fit)$upgrade(fit)
  fit$diagnostics <- with_npar(fit$diagnostics)
  if (!is.null(fit$joint_covariance)) {
    fit <- span_groups(fit, fit$joint_covariance)
    fit$joint_covariance <- NULL
  }
  fit$format <- 2L
  fit
}

# In format 1, only the AIC recorded it for most families.
with_npar <- function(diagnostics) {
  npar <- round(diagnostics$AIC / 2 + diagnostics$logLik)
  diagnostics$npar <- diagnostics$npar %||% as.integer(npar)
  at <- match("AIC", names(diagnostics))
  diagnostics[unique(append(names(diagnostics), "npar", at))]
}
