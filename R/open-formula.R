# From the formulas for survival and capture to the designs that C fits.

# Each distinct rate is profiled, and a covariance is kept for each pair.
most_rates <- 2000

# Returns the `formulas` as text, and `models`: one for all groups if `joint`,
# or else one for each. A model holds its `groups` and a design for each rate.
rate_models <- function(study, formulas, covariates, joint, known = NULL) {
  n <- length(study$time)
  groups <- seq_len(nrow(study$groups))
  if (joint && n * length(groups) > most_rates) {
    abort_limit(sprintf(
      "A joint model takes up to %d occasions over all its groups, not %s.",
      most_rates, format_number(n * length(groups))
    ))
  }
  frame <- occasion_frame(study, check_data(covariates, "covariates"), joint)
  timing <- rate_timing(study, joint)
  known <- check_known_rates(known, study, timing$used)
  traits <- joint && length(traits_used(formulas, study)) > 0
  build <- if (traits) trait_designs else rate_designs
  models <- lapply(if (joint) list(groups) else as.list(groups), function(of) {
    rows <- take_rows(frame, rep((of - 1) * n, each = n) + seq_len(n))
    used <- Map(function(used, known) {
      (used & is.na(known))[, of, drop = FALSE]
    }, timing$used, known)
    model <- build(formulas, rows, used, study)
    model$survival$duration <- durations(model$survival, timing$interval[, of])
    for (rate in names(known)) {
      model[[rate]]$known <- as.vector(known[[rate]][, of])
    }
    c(list(groups = of), with_fish_cells(model))
  })
  list(formulas = vapply(formulas, deparse1, ""), models = models)
}

# Where each rate is `used`, and the `interval` that each survival spans, as
# matrices of occasions by groups. A group fitted by itself has a survival from
# each occasion fished to the next. Groups fitted together can share one for
# each step of the calendar, whether they were fished at its ends or not.
rate_timing <- function(study, joint) {
  interval <- fished_intervals(study)
  if (joint) {
    goes_on <- apply(study$fished, 2, function(x) rev(cumsum(rev(x))) > x)
    spanned <- (fished_before(study) | study$fished) & goes_on
    interval[spanned] <- c(diff(study$time), NA)[row(interval)[spanned]]
  }
  # Marked fish alone say nothing of capture on the first occasion.
  capture <- study$fished & (fished_before(study) | !joint)
  list(
    used = list(survival = !is.na(interval), capture = capture),
    interval = interval
  )
}

# The variables ----------------------------------------------------------------

# All that a formula can name, with a row for each occasion of each group.
occasion_frame <- function(study, covariates, joint) {
  n <- length(study$time)
  group <- rep(seq_len(nrow(study$groups)), each = n)
  as_factor <- function(labels) factor(labels, unique(labels))[group]
  frame <- list(
    time = factor(rep_len(seq_len(n), length(group))),
    Time = rep_len(study$time - study$time[1], length(group))
  )
  if (joint && length(study$groups) > 0) {
    keys <- lapply(format_keys(study$groups), as_factor)
    keys$group <- keys[["group"]] %||% factor(group)
    frame <- c(frame, keys)
  }
  if (!is.null(covariates)) {
    own <- setdiff(names(covariates), names(study$groups))
    rows <- covariate_rows(covariates, study)
    frame <- c(frame, take_rows(as.list(covariates)[own], rows))
  }
  new_table(frame)
}

covariate_rows <- function(covariates, study) {
  n <- length(study$time)
  groups <- nrow(study$groups)
  by <- intersect(names(study$groups), names(covariates))
  labels <- function(table) {
    if (length(by) > 0) group_labels(as.list(table)[by], TRUE) else ""
  }
  have <- rep_len(labels(covariates), nrow(covariates))
  rows <- lapply(rep_len(labels(study$groups), groups), function(x) {
    which(have == x)
  })
  odd <- match(TRUE, lengths(rows) != n)
  if (!is.na(odd)) {
    abort_usage(sprintf(
      "`covariates` needs a row for each of %d occasions, but has %d%s.",
      n, length(rows[[odd]]),
      if (length(by) > 0) in_group(study$groups, odd) else ""
    ))
  }
  rows <- unlist(rows)
  check_elements(
    paste(covariates[["occasion"]])[rows] != paste(study$occasion),
    paste(covariates[["occasion"]])[rows], "covariates$occasion",
    "must list the study's occasions in order", function(i) in_row(rows[i])
  )
  rows
}

# The rows that are `used`, of the variables that `formula` names.
formula_frame <- function(formula, name, frame, used) {
  variables <- stats::setNames(nm = all.vars(formula))
  kept <- as.vector(used)
  columns <- lapply(variables, function(variable) {
    if (sum(names(frame) == variable) > 1) {
      abort_ambiguous(
        sprintf(
          "`%s` uses %s, which has two meanings.", name, quoted(variable)
        ),
        "Rename that column of `covariates` or `by`."
      )
    }
    column <- frame[[variable]][kept] %||%
      loose_covariate(variable, formula, name, frame, used)
    check_elements(
      is.na(column), column, variable, sprintf("must be known for `%s`", name),
      function(i) on_occasion(row(used)[kept][i])
    )
    column
  })
  new_table(columns[lengths(columns) > 0], sum(kept))
}

# A vector from where the formula was written, or NULL for a mere constant.
loose_covariate <- function(variable, formula, name, frame, used) {
  value <- get0(variable, environment(formula))
  occasion <- row(used)[used]
  # The last occasion has no survival, and the first may have no capture.
  if (is.atomic(value) && length(value) == nrow(used) - 1) {
    occasion <- occasion - (name == "capture")
    if (all(occasion > 0)) {
      return(value[occasion])
    }
  } else if (is.atomic(value) && length(value) == nrow(used)) {
    return(value[occasion])
  }
  if (!is_number(value)) {
    abort_column(
      sprintf(
        "`%s` uses %s, but no such variable has a value for each occasion.",
        name, quoted(variable)
      ),
      sprintf("It can use %s, or `covariates`.", list_of(quoted(names(frame))))
    )
  }
}

# The design -------------------------------------------------------------------

rate_designs <- function(formulas, frame, used, study) {
  Map(rate_design, formulas, names(formulas), list(frame), used)
}

rate_design <- function(formula, name, frame, used) {
  check_formula(formula, name)
  # A group fished only once uses no rate, but C needs one to ignore.
  wanted <- if (any(used)) used else row(used) == 1 + (name == "capture")
  x <- formula_matrix(
    formula, name, formula_frame(formula, name, frame, wanted),
    "on every occasion", "`time` is a factor; for arithmetic use `Time`."
  )
  replace(new_design(x, as.vector(wanted)), "used", list(as.vector(used)))
}

# The power to which each occasion raises its level of survival. A level is the
# survival over the shortest interval that it applies to, or with a design, that
# any level does. Where it is not used the power is 0, and every fish survives.
durations <- function(survival, interval) {
  used <- survival$used
  level <- survival$level[used] * (length(survival$design) == 0)
  shortest <- stats::ave(interval[used], level, FUN = function(x) min(x, Inf))
  replace(numeric(length(used)), used, interval[used] / shortest)
}
