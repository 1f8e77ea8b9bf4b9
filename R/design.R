# From a formula to the design matrix that C fits, for every family.

# Terms that mean something to other packages' models. model.matrix() would take
# them for plain covariates, or for a constant.
foreign_terms <- c(
  "|" = "random effects", "||" = "random effects", Error = "random effects",
  cluster = "random effects", frailty = "random effects", offset = "offsets",
  s = "smooths", te = "smooths", ti = "smooths", pspline = "smooths",
  ridge = "penalties", strata = "strata", "~" = "a second `~`"
)

check_formula <- function(formula, name) {
  if (!inherits(formula, "formula") || length(formula) != 2) {
    wanted <- "a one-sided formula, such as `~1`"
    abort_argument(name, wanted, formula)
  }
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

# `variables` has a row for each datum. `where` and `hint` word the error for a
# term that is not finite.
formula_matrix <- function(formula, name, variables, where, hint = NULL) {
  variables[] <- lapply(variables, function(column) {
    if (is.factor(column)) column <- droplevels(column)
    # model.matrix() refuses a factor with one level.
    constant <- !is.numeric(column) && length(unique(column)) == 1
    if (constant) rep(1, length(column)) else column
  })
  x <- tryCatch(
    stats::model.matrix(
      formula, stats::model.frame(formula, variables, na.action = NULL)
    ),
    error = function(cause) {
      abort_usage(sprintf("Cannot use `%s`: %s", name, conditionMessage(cause)))
    }
  )
  if (nrow(x) != nrow(variables) || !all(is.finite(x)) || all(x == 0)) {
    abort_usage(sprintf("`%s` must give finite terms %s.", name, where), hint)
  }
  x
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
  decomposition <- qr(terms, tol = 1e-10)
  columns <- decomposition$rank
  list(
    levels = nrow(terms), columns = columns, level = level, used = used,
    terms = terms,
    design = if (columns < nrow(terms)) {
      qr.Q(decomposition)[, seq_len(columns)] * sqrt(nrow(terms))
    } else {
      double()
    }
  )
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
