#' Errors, warnings and messages
#'
#' saiho tells bad input from weak data.
#'
#' * Input that cannot be true, or cannot be read in only one way, is an error
#'   of class `saiho_error`. It names the argument, the row and the value.
#' * Data that are true but weak get an answer and a `status` in [glance()]. A
#'   call raises at most one warning, of class `saiho_warning`, which counts the
#'   groups affected. One weak group never stops the others.
#' * A message of class `saiho_message` says how input was read, where you might
#'   have meant something else.
#'
#' @examples
#' tryCatch(fit_depletion(c(30, -2, 5)), saiho_error = conditionMessage)
#'
#' fit <- suppressWarnings(fit_depletion(c(5, 5, 5)), classes = "saiho_warning")
#' glance(fit)$status
#' @name saiho_conditions
#' @aliases saiho_error saiho_warning saiho_message
NULL

# Each takes finished text, a problem and then any hints. Nothing in it is
# interpolated, so braces in a user's labels stay braces.
abort_saiho <- function(problem, ...) {
  rlang::abort(with_hints(problem, ...), "saiho_error", call = user_call())
}

warn_saiho <- function(problem, ...) {
  warning(plain_condition("warning", with_hints(problem, ...)))
}

inform_saiho <- function(problem, ...) {
  message(plain_condition("message", with_hints(problem, ...), end = "\n"))
}

with_hints <- function(problem, ...) {
  hints <- as.character(c(...))
  c(problem, stats::setNames(hints, rep("i", length(hints))))
}

# rlang's warnings take longer to format than a thousand sites take to fit.
plain_condition <- function(type, lines, end = "") {
  text <- paste0(paste(lines, collapse = "\n* "), end)
  structure(
    list(message = text, call = NULL),
    class = c(paste0("saiho_", type), type, "condition")
  )
}

# The call by which the user entered the package, not the helper that noticed.
user_call <- function() {
  namespace <- topenv()
  for (frame in seq_len(sys.nframe())) {
    if (identical(environment(sys.function(frame)), namespace)) {
      return(sys.frame(frame))
    }
  }
}
