# Checks of arguments that every family shares. Each returns its argument in the
# form that the rest of the code expects, or raises a `saiho_error`.

# Doubles hold whole numbers exactly only up to about here.
largest_amount <- 1e15

# The estimators multiply amounts together, and must not underflow.
smallest_amount <- 1e-30

abort_argument <- function(name, wanted, x, ...) {
  abort_usage(
    sprintf("`%s` must be %s, not %s.", name, wanted, describe_value(x)), ...
  )
}

# Takes whether each argument is missing, by name.
check_given <- function(...) {
  absent <- names(which(c(...)))
  if (length(absent) > 0) {
    abort_missing(absent[1])
  }
}

abort_missing <- function(name) {
  abort_usage(sprintf("`%s` is missing, with no default.", name))
}

is_number <- function(x) {
  is.numeric(x) && length(x) == 1 && is.finite(x)
}

is_plain_vector <- function(x) {
  is.atomic(x) && length(x) > 0 && length(dim(x)) < 2
}

# Allows for the rounding in a count that was itself calculated.
is_whole <- function(x) {
  abs(x - round(x)) <= 1e-12 * abs(x)
}

# A default that lists every choice stands for the first.
check_choice <- function(x, choices, name) {
  # A user's function may have copied the choices of an earlier release.
  if (length(x) > 1 && identical(x, choices[seq_along(x)])) {
    return(choices[1])
  }
  if (!rlang::is_string(x) || !x %in% choices) {
    abort_argument(name, list_of(quoted(choices), "or"), x)
  }
  choices[choices == x]
}

check_flag <- function(x, name) {
  if (!rlang::is_bool(x)) {
    abort_argument(name, "TRUE or FALSE", x)
  }
  isTRUE(x)
}

check_level <- function(x, name = "level", several = FALSE) {
  sized <- length(x) == 1 || (several && length(x) > 1)
  if (!is.numeric(x) || !sized || !isTRUE(all(x > 0 & x < 1))) {
    abort_argument(name, "a number between 0 and 1, such as 0.95", x)
  }
  unique(as.double(x))
}

check_count <- function(x, name, most = .Machine$integer.max) {
  if (!is_number(x) || !is_whole(x) || x < 1 || x > most) {
    range <- paste("a whole number from 1 to", format_number(most))
    abort_argument(name, range, x)
  }
  as.integer(round(x))
}

# One or more settings or guesses, none of them missing.
check_numbers <- function(x, name, least, most, whole = FALSE) {
  wanted <- function() {
    kind <- if (whole) "whole numbers" else "numbers"
    paste(kind, "from", format_interval(least, most))
  }
  if (!is.numeric(x) || length(x) == 0) {
    abort_argument(name, wanted(), x)
  }
  check_elements(
    is.na(x) | x < least | x > most | (if (whole) !is_whole(x) else FALSE), x,
    name, paste("must be", wanted()), in_element
  )
  as.double(if (whole) round(x) else x)
}

check_range <- function(x, name) {
  valid <- is.numeric(x) && length(x) == 2 && all(is.finite(x))
  if (!valid || x[1] < 0 || x[1] >= x[2]) {
    abort_argument(name, "two increasing numbers from 0 up", x)
  }
  as.double(x)
}

# A misspelt argument would otherwise vanish into a method's dots.
check_no_dots <- function(...) {
  if (...length() > 0) {
    abort_usage(describe_unknown(rlang::names2(rlang::enquos(...))))
  }
}

# For methods to which R, or another package, passes arguments of its own.
warn_of_dots <- function(...) {
  if (...length() > 0) {
    unknown <- setdiff(rlang::names2(rlang::enquos(...)), customary_arguments)
    if (length(unknown) > 0) {
      warn_saiho(describe_unknown(unknown), "It is ignored.")
    }
  }
}

customary_arguments <- c(
  "complete", "use.fallback", "stringsAsFactors", "check.names", "env",
  "conf.int",
  names(formals(print.default))
)

describe_unknown <- function(names) {
  names <- ifelse(names == "", "one without a name", sprintf("`%s`", names))
  sprintf("Unknown argument: %s.", list_of(unique(names)))
}

# Catches, efforts and the like: numbers from zero up, or NA.
check_amounts <- function(x, name, where = in_row) {
  if (is.character(x) || is.factor(x)) {
    word <- !is.na(x) & is.na(text_to_number(x))
    check_elements(word, x, name, "must be numbers", where)
    abort_usage(
      sprintf("`%s` must be numbers, but it holds them as text.", name),
      "Convert it with `as.numeric(as.character(x))`."
    )
  }
  if (!is.numeric(x) && !(is.logical(x) && all(is.na(x)))) {
    abort_argument(name, "numbers", x)
  }
  x <- as.double(x)
  refuse <- function(broken, rule) check_elements(broken, x, name, rule, where)
  sound <- x == 0 | (x >= smallest_amount & x <= largest_amount)
  if (!all(sound, na.rm = TRUE) || any(is.nan(x))) {
    check_all(
      refuse(is.nan(x) | x == Inf, "must be finite"),
      refuse(x < 0, "must be zero or more"),
      refuse(x > largest_amount & x < Inf, "must be at most 1e15"),
      refuse(x > 0 & x < smallest_amount, "must be zero or at least 1e-30")
    )
  }
  x
}

refuse_missing <- function(x, name, where) {
  check_elements(x %in% NA, x, name, "must be known", where)
}

known_fish <- function(x, name, where = in_row) {
  known_amounts(x, name, where, check_fish)
}

known_amounts <- function(x, name, where = in_row, check = check_amounts) {
  check_all(check(x, name, where), refuse_missing(x, name, where))[[1]]
}

# A duration counts in its own unit, as any other effort does.
as_effort <- function(x) {
  if (inherits(x, "difftime")) as.vector(x) else x
}

check_share <- function(x, name, where = in_row) {
  rule <- "must be a share, above 0 and at most 1"
  check_elements(x < 1e-9 | x > 1, x, name, rule, where)
  x
}

check_vector <- function(x, name) {
  if (!is_plain_vector(x)) {
    abort_argument(name, "a vector with some values", x)
  }
  x
}

# Numbers of fish, which are never weights.
check_fish <- function(x, name, where = in_row) {
  rule <- "must be whole numbers of fish"
  round(check_all(
    check_amounts(x, name, where),
    if (is.numeric(x)) check_elements(!is_whole(x), x, name, rule, where)
  )[[1]])
}

text_to_number <- function(text) {
  suppressWarnings(as.double(as.character(text)))
}

check_length <- function(x, name, rows, other, recycle = FALSE) {
  if (length(x) != rows && !(recycle && length(x) == 1)) {
    abort_usage(
      sprintf(
        "`%s` has %s, but `%s` has %s.",
        name, count_of(length(x), "value"), other, format_number(rows)
      ),
      sprintf("Give one for each%s.", if (recycle) ", or one for all" else "")
    )
  }
  if (length(x) == rows) x else rep(x, rows)
}

# Puts zero for NA wherever the count is `needless`.
fill_blanks <- function(x, needless) {
  numbers <- is.numeric(x) || all(is.na(x))
  if (numbers) replace(as.double(x), needless & x %in% NA, 0) else x
}
