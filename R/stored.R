# Opening what users saved. Each check returns its object in today's format, so
# every exported function starts with one.

# Raise these, and migrate below, whenever the stored shape changes.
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
    fit <- from_format_2(fit)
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
  if (inherits(fit, "saiho_returns")) {
    fit$settings <- with_first_priors(fit$settings)
  }
  fit$diagnostics <- with_npar(fit$diagnostics)
  if (!is.null(fit$joint_covariance)) {
    fit <- span_groups(fit, fit$joint_covariance)
    fit$joint_covariance <- NULL
  }
  fit$format <- 2L
  fit
}

# In format 2, the declining method took the chance of capture in proportion to
# effort and its second pass as binomial, Chao's bound took all occasions to be
# alike, and each column of tag returns lasted one year.
from_format_2 <- function(fit) {
  if (fit$method %in% c("declining", "chao")) {
    fit$settings$format_2_model <- TRUE
  }
  if (inherits(fit, "saiho_depletion_sites")) {
    fit <- sites_from_format_2(fit)
  }
  if (fit$method == "brownie") {
    fit$settings$model$duration <- rep(1, length(fit$settings$occasion))
  }
  fit$format <- 3L
  fit
}

# In format 1, only the AIC recorded it for most families.
with_npar <- function(diagnostics) {
  npar <- round(diagnostics$AIC / 2 + diagnostics$logLik)
  diagnostics$npar <- diagnostics$npar %||% as.integer(npar)
  at <- match("AIC", names(diagnostics))
  diagnostics[unique(append(names(diagnostics), "npar", at))]
}

# The salmon model of format 1 had less scatter, and chains of one length.
with_first_priors <- function(settings) {
  settings$share_source <- if (is.null(settings$shares)) "aged" else "given"
  settings$priors <- list(
    share_sd = c(given = 0.2, aged = 1), scatter_sd = 0.4, main_scatter = 1,
    most_thinning = 3L
  )
  settings
}
