# From a formula to the design matrix that C fits, for every family.

# Terms that mean something to other packages' models. model.matrix() would take
# them for plain covariates, or for a constant.
foreign_terms <- c(
  "|" = "random effects", "||" = "random effects", Error = "random effects",
  cluster = "random effects", frailty = "random effects", offset = "offsets",
  s = "smooths", te = "smooths", ti = "smooths", pspline = "smooths",
  ridge = "penalties", strata = "strata", "~" = "a second `~`"
)

check_one_sided <- function(formula, name) {
  if (!inherits(formula, "formula") || length(formula) != 2) {
    wanted <- "a one-sided formula, such as `~1`"
    abort_argument(name, wanted, formula)
  }
}

check_formula <- function(formula, name) {
  check_one_sided(formula, name)
  found <- find_foreign_term(formula[[2]])
  if (!is.null(found)) {
    abort_unsupported(
      sprintf(
        "`%s` must be a formula without %s, but has the term `%s`.", name,
        foreign_terms[[rlang::call_name(found)]], deparse1(found)
      ),
      "Use factors and covariates as fixed effects."
    )
  }
}

find_foreign_term <- function(code) {
  if (rlang::is_call(code, names(foreign_terms))) {
    return(code)
  }
  if (rlang::is_call(code, c("+", "-", "*", "/", ":", "^", "%in%", "("))) {
    Find(Negate(is.null), lapply(as.list(code)[-1], find_foreign_term))
  }
}

# Takes each `(1 | factor)` out of a formula. Returns the `fixed` formula, and
# the `factors`, each as the names of the variables that it crosses.
split_random <- function(formula, name) {
  check_one_sided(formula, name)
  parts <- added_terms(formula[[2]])
  random <- vapply(parts, function(code) {
    rlang::is_call(code, "(") && rlang::is_call(code[[2]], c("|", "||"))
  }, TRUE)
  fixed <- formula
  fixed[[2]] <- Reduce(function(a, b) call("+", a, b), parts[!random]) %||% 1
  check_formula(fixed, name)
  factors <- unique(do.call(c, lapply(parts[random], random_factors, name)))
  names(factors) <- unlist(lapply(factors, paste, collapse = ":"))
  list(fixed = fixed, factors = as.list(factors))
}

added_terms <- function(code) {
  if (rlang::is_call(code, "+", n = 2)) {
    c(added_terms(code[[2]]), added_terms(code[[3]]))
  } else {
    list(code)
  }
}

# `(1 | a/b)` stands for `(1 | a) + (1 | a:b)`.
random_factors <- function(code, name) {
  grouping <- code[[2]][[3]]
  operators <- setdiff(all.names(grouping), all.vars(grouping))
  if (!identical(code[[2]][[2]], 1) || !all(operators %in% c(":", "/")) ||
    length(all.vars(grouping)) == 0) {
    abort_unsupported(
      sprintf("`%s` cannot have the term `%s`.", name, deparse1(code)),
      "Write it as `(1 | column)`. Random slopes are not fitted."
    )
  }
  terms <- stats::terms(stats::as.formula(call("~", grouping)))
  crossed <- attr(terms, "factors")
  lapply(unname(asplit(crossed, 2)), function(x) all.vars(grouping)[x > 0])
}

# A `variable` of the formula `name`, from `data` or else from where the formula
# was written. It has a value for each of the `rows`, or is a constant.
formula_column <- function(variable, formula, name, data, rows) {
  column <- data[[own_names(variable, data)]] %||%
    get0(variable, environment(formula))
  if (!is_plain_vector(column) || !length(column) %in% c(1, rows)) {
    abort_column(
      sprintf("`%s` uses %s, which is no column.", name, quoted(variable)),
      columns_hint(data)
    )
  }
  column
}

# `variables` has a row for each datum. `where` and `hint` word the error for a
# term that is not finite. The result's "recipe" gives the same columns for new
# data.
formula_matrix <- function(formula, name, variables, where, hint = NULL) {
  x <- apply_recipe(list(terms = formula), name, usable_variables(variables))
  check_terms(x, nrow(variables), name, where, hint)
}

check_terms <- function(x, rows, name, where, hint = NULL) {
  if (nrow(x) != rows || !all(is.finite(x)) || all(x == 0)) {
    abort_usage(sprintf("`%s` must give finite terms %s.", name, where), hint)
  }
  x
}

usable_variables <- function(variables) {
  variables[] <- lapply(variables, function(column) {
    if (is.factor(column)) column <- droplevels(column)
    if (is_constant_factor(column)) rep(1, length(column)) else column
  })
  variables
}

# model.matrix() refuses a factor with one level.
is_constant_factor <- function(x) {
  !is.numeric(x) && sum(!is.na(unique(x))) == 1
}

apply_recipe <- function(recipe, name, variables) {
  frame <- recipe_frame(recipe, name, variables)
  x <- using_formula(
    name, stats::model.matrix(stats::terms(frame), frame, recipe$contrasts)
  )
  rownames(x) <- NULL
  contrasts <- list(contrasts = attr(x, "contrasts"))
  structure(x, recipe = c(recipe_of(frame), contrasts))
}

recipe_frame <- function(recipe, name, variables) {
  using_formula(name, stats::model.frame(
    recipe$terms, variables, na.action = NULL, xlev = recipe$levels
  ))
}

recipe_of <- function(frame) {
  terms <- stats::terms(frame)
  environment(terms) <- globalenv()
  list(terms = terms, levels = stats::.getXlevels(terms, frame))
}

using_formula <- function(name, code) {
  tryCatch(code, error = function(cause) {
    abort_usage(sprintf("Cannot use `%s`: %s", name, conditionMessage(cause)))
  })
}

# model.matrix() would make a factor of text where a number was fitted, and give
# its columns the effects of others. `fitted` has the variables as they were.
as_fitted_kinds <- function(newdata, fitted) {
  check_has_columns(newdata, names(fitted), "newdata")
  newdata[names(fitted)] <- Map(
    as_fitted_kind, newdata[names(fitted)], fitted,
    paste0("newdata$", names(fitted))
  )
  newdata
}

as_fitted_kind <- function(x, fitted, name) {
  if (all(is.na(x))) {
    return(fitted[rep(NA_integer_, length(x))])
  }
  if (is_factor_like(fitted)) {
    at <- match(paste(x), paste(fitted))
    rule <- "must be a value that was fitted"
    check_elements(is.na(at) & !is.na(x), x, name, rule, in_row)
    return(fitted[at])
  }
  numbers <- is.numeric(fitted)
  if (!(if (numbers) is.numeric(x) else inherits(x, class(fitted)))) {
    kind <- if (numbers) "numbers" else paste("a", class(fitted)[1])
    abort_argument(name, paste0(kind, ", as it was fitted"), x)
  }
  x
}

is_factor_like <- function(x) {
  is.factor(x) || is.character(x) || is.logical(x)
}

# `x` has a row for each datum that is `used`. Those with the same row share a
# `level`, counted from 0, and `terms` has a row for each level.
new_design <- function(x, used) {
  key <- do.call(paste, unname(asplit(signif(x, 13), 2)))
  level <- replace(integer(length(used)), used, match(key, unique(key)) - 1L)
  design_of_levels(x[!duplicated(key), , drop = FALSE], level, used)
}

# If the levels can all vary freely there is no `design`, and each is fitted as
# it is. Otherwise it is made orthogonal, so that no covariate's unit matters.
design_of_levels <- function(terms, level, used) {
  design <- orthogonal_design(terms)
  list(
    levels = nrow(terms), columns = ncol(design), level = level, used = used,
    terms = terms, design = if (ncol(design) < nrow(terms)) design else double()
  )
}

# Columns that span those of `x`, each with a mean square of one.
orthogonal_design <- function(x, basis = design_basis(x)) {
  unname(x %*% replace(basis, is.na(basis), 0))
}

# Its product with `x` is that design, and with that design's effects is those
# of `x`. It is NA for a column of `x` that only repeats others.
design_basis <- function(x) {
  decomposition <- qr(x, tol = 1e-10)
  kept <- seq_len(decomposition$rank)
  basis <- matrix(NA_real_, ncol(x), length(kept), dimnames = list(colnames(x)))
  if (length(kept) > 0) {
    basis[decomposition$pivot[kept], ] <- backsolve(
      qr.R(decomposition), diag(sqrt(nrow(x)), length(kept)), length(kept)
    )
  }
  basis
}

# The design for some of the data, with the `source` of its levels in the whole.
design_of_rows <- function(design, rows) {
  used <- design$used[rows]
  level <- design$level[rows] + 1L
  source <- unique(level[used])
  level <- ifelse(used, match(level, source) - 1L, 0L)
  terms <- design$terms[source, , drop = FALSE]
  c(design_of_levels(terms, level, used), list(source = source))
}

# Whether one design is a special case of another, for the same data.
is_spanned <- function(small, large) {
  x <- function(design) {
    design$terms[design$level[design$used] + 1, , drop = FALSE]
  }
  all(abs(qr.resid(qr(x(large)), x(small))) <= 1e-8 * max(0, abs(x(small))))
}

# Numbers the groups so that those with different numbers share no parameter in
# any of the `designs`. `group` is each datum's.
independent_sets <- function(designs, group) {
  if (max(group) == 1) {
    return(1L)
  }
  linked <- Reduce(`|`, lapply(designs, linked_groups, group))
  set <- seq_len(max(group))
  repeat {
    least <- apply(linked, 2, function(links) min(set[links]))
    if (all(least == set)) {
      return(match(set, unique(set)))
    }
    set <- least[least]
  }
}

# Two levels share a parameter if the projection onto the design mixes them.
linked_groups <- function(design, group) {
  member <- matrix(0, design$levels, max(group))
  member[cbind(design$level + 1, group)[design$used, , drop = FALSE]] <- 1
  mixed <- if (length(design$design) > 0) {
    (abs(tcrossprod(design$design)) > 1e-7) %*% member
  } else {
    member
  }
  linked <- crossprod(member, mixed) > 0
  # A group with no parameter cannot be fitted alone.
  idle <- !diag(linked)
  linked[idle, which.min(idle)] <- linked[which.min(idle), idle] <- TRUE
  `diag<-`(linked, TRUE)
}
