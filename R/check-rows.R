# Refusing the rows of a user's data that cannot be true, all in one error.

# More would fill the console. The error's `rows` has them all.
most_rows_named <- 10

# A `where` is a function from the indices of some elements to their places. A
# place is words such as "row 3 (site A)", and the user's row that it lies in.
place <- function(words, rows) {
  structure(words, rows = rows)
}

in_row <- function(i) {
  place(paste("row", i), i)
}

in_element <- function(i) {
  place(paste("element", i), i)
}

in_column <- function(j) {
  function(i) place(sprintf("row %d, column %d", i, j), i)
}

in_row_sum <- function(i) {
  place(paste("the sum of row", i), i)
}

# `rows` are the user's rows, if the elements have been sorted.
in_row_of <- function(groups, rows = seq_along(groups$index)) {
  function(i) in_groups(in_row(rows[i]), groups$keys, groups$index[rows[i]])
}

in_groups <- function(places, keys, group) {
  place(paste0(places, in_group(keys, group)), attr(places, "rows"))
}

# `problem(i, place)` is a sentence about one element, and `detail(i)` is the
# few words that each of the others gets.
refuse_rows <- function(broken, where, problem, detail, ...,
                        abort = abort_data) {
  if (!any(broken, na.rm = TRUE)) {
    return(invisible())
  }
  bad <- which(broken)
  places <- where(bad)
  named <- utils::head(seq_along(bad), most_rows_named)[-1]
  unnamed <- length(bad) - most_rows_named
  others <- c(
    sprintf("%s: %s", places[named], vapply(bad[named], detail, "")),
    if (unnamed > 0) paste("and", format_number(unnamed), "more")
  )
  abort(
    problem(bad[1], places[1]),
    if (length(bad) > 1) {
      sprintf(
        "The same goes for %s, at %s.", count_of(length(bad) - 1, "other"),
        paste(others, collapse = "; ")
      )
    },
    ..., rows = sort(unique(as.integer(attr(places, "rows"))))
  )
}

# `x` is as the user would know it: a date, say, and not its number.
check_elements <- function(broken, x, name, rule, where, ...) {
  if (any(broken, na.rm = TRUE)) {
    value <- function(i) describe_element(x[i])
    refuse_rows(broken, where, function(i, place) {
      sprintf("`%s` %s, but %s is %s.", name, rule, place, value(i))
    }, value, ...)
  }
}

describe_element <- function(x) {
  dated <- inherits(x, c("Date", "POSIXt", "difftime")) && !is.na(x)
  if (dated) format(x) else describe_value(as.vector(x))
}

# `template` has a place for the part, and then for the whole.
refuse_excess <- function(part, whole, where, template, ...) {
  counts <- function(i) {
    sprintf(
      template, format_number(part[i]), paste("only", format_number(whole[i]))
    )
  }
  refuse_rows(part > whole, where, function(i, place) {
    sprintf("This cannot be: %s has %s.", place, counts(i))
  }, counts, ...)
}

# Makes checks that do not depend on each other, and reports all that they find
# in one error. Returns their values.
check_all <- function(...) {
  check_each(seq_len(...length()), function(i) ...elt(i))
}

# A handler costs more than most checks, so one serves until it is used.
check_each <- function(x, check) {
  results <- vector("list", length(x))
  names(results) <- names(x)
  errors <- list()
  i <- 0
  while (i < length(x)) {
    errors[[length(errors) + 1]] <- tryCatch(
      while (i < length(x)) {
        i <- i + 1
        results[i] <- list(check(x[[i]]))
      },
      saiho_error_data = identity
    )
  }
  if (length(errors) > 0) {
    lines <- lapply(errors, function(x) c(x$message, x$body))
    rows <- unlist(lapply(errors, `[[`, "rows"))
    abort_data(unlist(lines), rows = sort(unique(rows)))
  }
  results
}
