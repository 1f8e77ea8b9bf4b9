# The methods of fit_depletion(), and what each can do. The estimators behind
# them are listed in src/depletion/depletion.c.

depletion_capabilities <- list(
  # Any term after N and p. C gives it as `third`.
  third_term = NULL,
  # The options of fit_depletion() that apply, and what the data must have:
  # "equal_effort" or "whole_fish".
  options = NULL, needs = NULL,
  # Types of confint() beyond its own and the symmetric one.
  interval_types = NULL,
  # What it minimises, if the contour of that in N and p is its region.
  objective = NULL,
  # Names from depletion_pictures(), the default first.
  pictures = NULL,
  # For predict() and simulate(): `chance(fit, group, effort)` of capture on a
  # further pass.
  chance = NULL,
  # For total_abundance(): "separate" if the errors of sites are independent,
  # and "shared" if they rest on one assumption.
  total = NULL,
  # Its model's name in anova(), if it maximises a likelihood.
  model = NULL,
  # Whether p is the same on every pass, but perhaps for an `own_first_pass`;
  # and whether p is a rate of capture, and not a share.
  constant_p = FALSE, own_first_pass = FALSE, rate = FALSE,
  # Whether it is a regression, which measures its own scatter; and whether its
  # standard errors are Zippin's, which no dispersion scales.
  regression = FALSE, zippin_errors = FALSE,
  # Sentences for print(), as functions of the fit.
  note = function(fit) NULL, cautions = function(fit) NULL
)

# What the methods that fit only N and a constant p have in common.
constant_p_method <- function(...) {
  list(
    ..., constant_p = TRUE, total = "separate", chance = function(...) {
      chance_by_effort(...)
    },
    note = function(fit) {
      "The interval is for N alone; the joint extent is for N and p together."
    }
  )
}

binomial_method <- function(..., objective = "deviance",
                            interval = "profile likelihood") {
  constant_p_method(
    ..., objective = objective, interval = interval,
    interval_types = c("joint", "calibrated"),
    pictures = c("region", "scatter", "profile")
  )
}

regression_method <- function(...) {
  constant_p_method(
    ..., regression = TRUE, interval = "Fieller", interval_types = "joint",
    options = "ricker"
  )
}

depletion_methods <- method_table(
  depletion_capabilities,
  chisq = binomial_method(
    title = "minimum chi-square", interval = "profile chi-square",
    objective = "chi-square", options = c("link", "mortality"),
    cautions = function(fit) describe_calibrated_limits(first_groups(fit, 10))
  ),
  ml = binomial_method(
    title = "maximum likelihood", options = c("link", "mortality"),
    model = "constant p"
  ),
  leslie = regression_method(
    title = "Leslie's regression", pictures = "scatter"
  ),
  delury = regression_method(
    title = "DeLury's log regression", pictures = c("log", "scatter"),
    rate = TRUE
  ),
  zippin = binomial_method(
    title = "Zippin's method", needs = c("equal_effort", "whole_fish"),
    zippin_errors = TRUE, model = "constant p"
  ),
  carle_strub = binomial_method(
    title = "Carle and Strub's method", needs = c("equal_effort", "whole_fish"),
    zippin_errors = TRUE, options = "prior",
    cautions = function(fit) describe_prior_conflict(fit)
  ),
  schnute = list(
    title = "Schnute's model", interval = "profile likelihood",
    third_term = "p1", needs = "equal_effort", pictures = "scatter",
    chance = function(...) chance_by_effort(...), total = "separate",
    model = "own first pass", constant_p = TRUE, own_first_pass = TRUE,
    note = function(fit) {
      "The first pass took a share of its own, p1, with all of its effort."
    }
  ),
  declining = list(
    title = "the method of declining catchability", interval = "posterior",
    third_term = "p_ratio", options = c("link", "p_ratio"),
    needs = "whole_fish", pictures = c("ratio", "scatter"),
    chance = function(...) chance_as_on_last_pass(...), total = "shared",
    note = function(fit) describe_ratio(fit$settings$p_ratio),
    cautions = function(fit) describe_long_series(fit)
  )
)

depletion_method <- function(fit) {
  depletion_methods[[fit$method]]
}

# Returns a capability of the fit's method, or refuses. `what` is its name for
# the user.
need_capability <- function(fit, name, what) {
  able <- methods_where(depletion_methods, function(x) !is.null(x[[name]]))
  depletion_method(fit)[[name]] %||% abort_unsupported(
    sprintf("Method %s has no %s.", quoted(fit$method), what),
    sprintf("Refit with method %s.", list_of(quoted(able), "or"))
  )
}
