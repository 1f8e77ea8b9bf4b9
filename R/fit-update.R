#' Refit with other arguments, or get a fit's formulas
#'
#' `update()` repeats the call that made a fit, with some arguments changed. As
#' for [lm()], the data must still be where that call found them. A fit saved by
#' saiho 0.1.0 has no call.
#'
#' @param object,x A fit, such as the result of [fit_depletion()].
#' @param ... For `update()`, the arguments to change, by name. `NULL` restores
#'   a default, and a dot in a formula stands for the old formula.
#' @param evaluate Whether to refit, or only give the new call.
#' @param rate `"survival"` or `"capture"`; by default, both.
#' @return `update()`: the new fit. `formula()`: for a tagging study fitted by
#'   likelihood, that rate's formula, or a list of both.
#' @examples
#' fit <- fit_depletion(catch, data = saiho_data("darter"))
#' update(fit, method = "ml")
#'
#' study <- recaptures_from_table(caught, released, data = saiho_data("jolly"))
#' constant <- fit_cjs(study, ~1, ~1)
#' formula(update(constant, capture = ~ . + Time))
#' @export
update.saiho_fit <- function(object, ..., evaluate = TRUE) {
  call <- getCall(object)
  if (is.null(call)) {
    abort_unsupported(
      "This fit was saved without its call.", "Call its function again."
    )
  }
  changes <- as.list(match.call(expand.dots = FALSE)$...)
  if (!all(nzchar(rlang::names2(changes)))) {
    abort_usage("Name each argument to change, as in `survival = ~1`.")
  }
  unknown <- setdiff(names(changes), names(formals(eval(call[[1]]))))
  if (length(unknown) > 0) {
    abort_usage(describe_unknown(unknown))
  }
  for (rate in intersect(names(changes), names(object$settings$formulas))) {
    changes[rate] <- list(
      with_old_terms(changes[[rate]], formula(object, rate))
    )
  }
  meant <- names(changes) %in% family_of(object)$null_arguments
  call <- utils::modifyList(as.list(call), changes[!meant])
  call <- as.call(replace(call, names(changes)[meant], changes[meant]))
  if (check_flag(evaluate, "evaluate")) eval(call, parent.frame()) else call
}

with_old_terms <- function(code, old) {
  dotted <- rlang::is_formula(code) && "." %in% all.vars(code)
  if (dotted) bare_code(stats::update.formula(old, code)) else code
}

#' @export
getCall.saiho_fit <- function(x, ...) {
  attr(check_fit(x), "call")
}

#' @rdname update.saiho_fit
#' @export
formula.saiho_fit <- function(x, rate = NULL, ...) {
  warn_of_dots(...)
  text <- check_fit(x)$settings$formulas
  if (is.null(text)) {
    abort_unsupported("This fit has no formula.")
  }
  formulas <- lapply(text, stats::as.formula, env = parent.frame())
  if (is.null(rate)) {
    return(formulas)
  }
  formulas[[check_choice(rate, names(text), "rate")]]
}

# do.call() and lapply() leave a function, a formula's environment or a name
# such as FUN in a call. None of those should be saved with a fit.
plain_call <- function(call, name) {
  arguments <- lapply(as.list(call)[-1], bare_code)
  as.call(c(call("::", quote(saiho), as.name(name)), arguments))
}

bare_code <- function(code) {
  if (!is.call(code)) {
    return(code)
  }
  # Squashing is slow, and a quosure is a kind of formula.
  if (any(all.names(code) == "~")) {
    code <- rlang::quo_squash(code)
  }
  attributes(code) <- NULL
  code
}
