# The options of fit_depletion(), and which methods and surveys they suit.

is_linked <- function(settings) {
  settings$link != "linear" || any(settings$mortality > 0)
}

depletion_settings <- function(dispersion = "auto", start = 1, pool = 1,
                               ricker = FALSE, link = "linear", mortality = 0,
                               prior = c(1, 1), p_ratio = NULL) {
  list(
    dispersion = check_dispersion(dispersion),
    start = check_count(start, "start"),
    pool = check_pool(pool),
    ricker = check_flag(ricker, "ricker"),
    link = check_choice(link, c("linear", "exponential"), "link"),
    mortality = check_numbers(mortality, "mortality", 0, 10),
    prior = check_prior(prior), p_ratio = check_p_ratio(p_ratio)
  )
}

check_prior <- function(prior) {
  if (length(prior) != 2) {
    abort_argument("prior", "two numbers, alpha and beta", prior)
  }
  if (identical(names(prior), c("beta", "alpha"))) {
    prior <- rev(prior)
  }
  check_numbers(prior, "prior", 1e-6, 1e9)
}

check_settings_apply <- function(method, settings) {
  dying <- any(settings$mortality > 0)
  used <- c(
    ricker = settings$ricker, link = settings$link != "linear",
    mortality = dying, prior = any(settings$prior != 1),
    p_ratio = !is.null(settings$p_ratio)
  )
  for (option in names(used)[used]) {
    check_option_applies(option, method)
  }
  if (dying && (settings$start > 1 || !identical(settings$pool, 1L))) {
    abort_unsupported(
      "`mortality` cannot be combined with `start` or `pool`.",
      "The deaths among the passes skipped or joined would go uncounted."
    )
  }
  regression <- depletion_methods[[method]]$regression
  if (regression && is.numeric(settings$dispersion)) {
    inform_saiho("A regression finds its own scatter: `dispersion` is unused.")
  }
}

check_option_applies <- function(option, method) {
  able <- methods_where(depletion_methods, function(x) option %in% x$options)
  if (!method %in% able) {
    name <- if (option == "ricker") "ricker = TRUE" else option
    abort_unsupported(
      sprintf("`%s` does not apply to method %s.", name, quoted(method)),
      sprintf("It is for %s.", list_of(quoted(able)))
    )
  }
}

check_survey_suits <- function(method, survey,
                               name = paste("Method", quoted(method))) {
  needs <- depletion_methods[[method]]$needs
  if (is.null(needs)) {
    return()
  }
  passes <- survey$observations
  where <- function(i) {
    noun <- if (is.null(survey$input_rows)) "the period of pass" else "pass"
    rows <- (match(i, survey$input_rows) - 1) %% NROW(survey$input_rows) + 1
    in_groups(
      place(paste(noun, passes$pass[i]), rows), survey$groups, passes$group[i]
    )
  }
  refuse <- function(broken, need, found, why = NULL) {
    refuse_rows(
      broken, where, function(i, place) {
        sprintf("%s needs %s, but %s has %s.", name, need, place, found(i))
      },
      found, why, "Methods \"chisq\" and \"ml\" have no such need.",
      abort = abort_unsupported
    )
  }
  first <- passes$effort[match(passes$group, passes$group)]
  unequal <- "equal_effort" %in% needs & abs(passes$effort / first - 1) > 1e-9
  refuse(unequal, "equal effort", function(i) {
    sprintf("%s where the first has %s", passes$effort[i], first[i])
  })
  refuse(
    "whole_fish" %in% needs & !is_whole(passes$catch), "counts of whole fish",
    function(i) paste(passes$catch[i]),
    "It follows each fish, and a weight does not say how many there were."
  )
}
