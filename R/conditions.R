#' Errors, warnings and messages
#'
#' saiho tells bad input from weak data.
#'
#' * Input that cannot be true, or cannot be read in only one way, is an error
#'   of class `saiho_error`. It names the argument, the rows and their values.
#' * Data that are true but weak get an answer and a `status` in [glance()]. A
#'   call raises at most one warning, of class `saiho_warning`, which counts the
#'   groups affected. One weak group never stops the others.
#' * A message of class `saiho_message` says how input was read, where you might
#'   have meant something else.
#'
#' @section Kinds of error:
#' Each `saiho_error` also has one of these classes.
#'
#' * `saiho_error_argument`: an argument is missing, unknown, or of the wrong
#'   type or length.
#' * `saiho_error_column`: a column cannot be found, or its name is taken.
#' * `saiho_error_data`: values that cannot be true. The message names the first
#'   ten, and the condition's `rows` has the numbers of them all.
#' * `saiho_error_ambiguous`: input that can be read in two ways.
#' * `saiho_error_file`: a file that cannot be read.
#' * `saiho_error_limit`: more than saiho can hold.
#' * `saiho_error_unsupported`: this method or fit cannot do what was asked.
#' * `saiho_error_version`: an object saved by a newer saiho.
#'
#' @examples
#' tryCatch(fit_depletion(c(30, -2, 5)), saiho_error = conditionMessage)
#'
#' ponds <- data.frame(m = c(50, 40, 60), n = 30, r = c(35, 9, 31))
#' error <- tryCatch(fit_petersen(m, n, r, ponds), saiho_error_data = identity)
#' ponds[error$rows, ]
#'
#' fit <- suppressWarnings(fit_depletion(c(5, 5, 5)), classes = "saiho_warning")
#' glance(fit)$status
#' @name saiho_conditions
#' @aliases saiho_error saiho_warning saiho_message
NULL

# Every condition takes finished text, a problem and then any hints. Nothing in
# it is interpolated, so braces in a user's labels stay braces.
abort_with_kind <- function(kind) {
  class <- c(paste0("saiho_error_", kind), "saiho_error")
  function(problem, ..., rows = NULL) {
    rlang::abort(
      with_hints(problem, ...), class, rows = rows, call = user_call()
    )
  }
}

abort_usage <- abort_with_kind("argument")
abort_column <- abort_with_kind("column")
abort_data <- abort_with_kind("data")
abort_ambiguous <- abort_with_kind("ambiguous")
abort_file <- abort_with_kind("file")
abort_limit <- abort_with_kind("limit")
abort_unsupported <- abort_with_kind("unsupported")
abort_version <- abort_with_kind("version")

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
