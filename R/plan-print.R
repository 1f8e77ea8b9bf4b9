#' Print, tidy or plot a plan
#'
#' `print()` shows each design for the term that has the target, and says which
#' is the smallest to meet it. `summary()` adds the other terms and the Monte
#' Carlo errors. `plot()` draws precision against effort, with the target
#' marked.
#'
#' @param x,object The result of [plan_depletion()], [plan_jolly_seber()] or
#'   [plan_mortality()], or its summary.
#' @param type The picture; a plan has only one.
#' @param n The most designs to show.
#' @param row.names,optional,... Ignored; a misspelt argument gets a warning.
#' @return
#' * `tidy()` and `as.data.frame()`: a row for each design and `term`, with the
#'   measures that [planning] defines, and whether that design `meets_target`
#'   and is `chosen`.
#' * `glance()`: a row for each combination of guesses, with the design chosen,
#'   or the most precise if none `meets_target`.
#' * `plot()` and `autoplot()`: a ggplot.
#' * `summary()`: a `saiho_plan_summary`, a list of the `plan` and its
#'   `results`.
#' @examples
#' set.seed(1)
#' plan <- plan_depletion(N = c(100, 500), p = 0.4, passes = 2:6)
#' glance(plan)
#' plot(plan)
#' @export
print.saiho_plan <- function(x, n = 20, ...) {
  warn_of_dots(...)
  judged <- judged_designs(check_plan(x))
  shown <- utils::head(judged, check_group_limit(n))
  hidden <- nrow(judged) - nrow(shown)
  print_blocks(
    c(plan_title(x), format_prose(plan_outline(x))),
    c(format_designs(x, shown), describe_hidden(hidden)),
    format_prose(
      c(plan_reading(x, judged), first_sentences(describe_choices(x)))
    ),
    format_prose(first_sentences(plan_cautions(x)), bullet = "! ")
  )
  invisible(x)
}

#' @rdname print.saiho_plan
#' @export
summary.saiho_plan <- function(object, ...) {
  warn_of_dots(...)
  structure(
    list(plan = object, results = tidy(object)), class = "saiho_plan_summary"
  )
}

#' @rdname print.saiho_plan
#' @export
print.saiho_plan_summary <- function(x, n = 20, ...) {
  warn_of_dots(...)
  print(x$plan, n = n)
  rows <- utils::head(x$results, n * length(x$plan$terms))
  with_errors <- lapply(stats::setNames(nm = plan_measures), function(name) {
    error <- format_percent(rows[[paste0(name, ".mcse")]], 1)
    paste0(format_percent(rows[[name]], 1), " (", error, ")")
  })
  columns <- c(
    lapply(rows[varied_columns(x$plan)], format_number), rows["term"]
  )
  writeLines(c(
    "", "Every term, with Monte Carlo errors",
    format_table(c(columns, with_errors), left = length(columns))
  ))
  invisible(x)
}

#' @rdname print.saiho_plan
#' @export
tidy.saiho_plan <- function(x, ...) {
  warn_of_dots(...)
  results <- check_plan(x)$results
  new_table(c(take_rows(x$designs$table, results$row), results[-1]))
}

#' @rdname print.saiho_plan
#' @export
as.data.frame.saiho_plan <- function(x, row.names = NULL, optional = FALSE,
                                     ...) {
  warn_of_dots(...)
  tidy(x)
}

#' @rdname print.saiho_plan
#' @export
glance.saiho_plan <- function(x, ...) {
  warn_of_dots(...)
  best <- take_rows(judged_designs(x), best_designs(x))
  best[names(best) != "chosen"]
}

best_designs <- function(plan) {
  judged <- judged_designs(plan)
  scenario <- plan$designs$scenario
  ranked <- order(scenario, !judged$chosen, judged$precision, judged$useless)
  ranked[starts_run(scenario[ranked])]
}

plan_measures <- c("precision", "cv", "bias", "coverage", "useless")

# A row for each design, for the term that has the target.
judged_designs <- function(plan) {
  results <- tidy(plan)
  filter_rows(results, results$term == plan$term)
}

varied <- function(plan, columns) {
  table <- plan$designs$table
  Filter(function(name) any(table[[name]] != table[[name]][1]), columns)
}

varied_columns <- function(plan) {
  varied(plan, c(plan$designs$truth, plan$designs$design))
}

# "p = 0.3, passes = 4" for each row.
describe_values <- function(table) {
  named <- Map(paste, names(table), "=", lapply(table, format_number))
  do.call(paste, c(unname(named), sep = ", "))
}

plan_title <- function(plan) {
  switch(plan$family,
    depletion = "Plan for a removal survey",
    jolly_seber = "Plan for a Jolly-Seber study",
    mortality = "Plan for a tag release"
  )
}

# Assumptions that are not broken go without saying.
unbroken <- c(
  heterogeneity = 0, wariness = 0, tag_loss = 0, reporting = 1,
  release_share = 1
)

plan_outline <- function(plan) {
  designs <- plan$designs
  fixed <- setdiff(c(designs$truth, designs$design), varied_columns(plan))
  values <- designs$table[1, fixed, drop = FALSE]
  values <- values[!(unlist(values) == unbroken[fixed]) %in% TRUE]
  paste0(
    count_of(plan$replicates, "simulated survey"),
    " for each design, fitted by ",
    quoted(plan$method), ".",
    if (length(values) > 0) paste0(" ", describe_values(values), ".")
  )
}

format_designs <- function(plan, rows) {
  format_table(left = 0, c(
    lapply(rows[varied_columns(plan)], format_number),
    lapply(rows[plan_measures], format_percent),
    list(ifelse(rows$chosen, "<-", ""))
  ))
}

plan_reading <- function(plan, judged) {
  error <- max(judged$coverage.mcse, judged$useless.mcse)
  paste0(
    "Precision is the median half-width of the ", format_level(plan$level),
    " interval for ", plan$term, ", over the truth. A useless result has no ",
    "estimate, or no upper limit.",
    if (isTRUE(error > 0)) {
      paste0(
        " The Monte Carlo error of a share is at most ",
        format_percent(error, 1), "."
      )
    }
  )
}

# " where tag_loss = 0.1" for each of the rows, if the guesses vary.
in_scenario <- function(plan, rows) {
  guesses <- rows[varied(plan, plan$designs$truth)]
  if (length(guesses) > 0) paste(" where", describe_values(guesses)) else ""
}

# The first few sentences, and a count of the rest.
first_sentences <- function(sentences) {
  most <- 8
  c(utils::head(sentences, most), describe_hidden(length(sentences) - most))
}

describe_choices <- function(plan) {
  best <- glance(plan)
  choices <- varied(plan, plan$designs$design)
  sprintf(
    "Target of %s%s: %s.", format_level(plan$target), in_scenario(plan, best),
    if (length(choices) == 0) {
      ifelse(best$meets_target, "met", "missed")
    } else {
      ifelse(
        best$meets_target,
        paste(
          "the smallest design to meet it has", describe_values(best[choices])
        ),
        "no design meets it"
      )
    }
  )
}

plan_cautions <- function(plan) {
  best <- glance(plan)
  caution <- function(applies, words, share) {
    template <- paste("The design chosen%s", words)
    text <- sprintf(template, in_scenario(plan, best), format_percent(share, 1))
    text[which(applies & best$meets_target)]
  }
  c(
    describe_misleading(plan),
    caution(best$useless > 0.05, "is useless %s of the time.", best$useless),
    caution(
      best$precision + 2 * best$precision.mcse > plan$target,
      "reaches %s, within Monte Carlo error of the target. Raise `replicates`.",
      best$precision
    )
  )
}

# For every term, since a broken assumption may spare the one with the target.
describe_misleading <- function(plan) {
  rows <- filter_rows(tidy(plan), plan$results$row %in% best_designs(plan))
  sprintf(
    "The %s design%s is misleading for %s: bias %s, coverage %s.",
    ifelse(rows$chosen, "chosen", "most precise"),
    in_scenario(plan, rows), rows$term, format_percent(rows$bias),
    format_percent(rows$coverage)
  )[is_misleading(rows, plan$level)]
}

describe_hidden <- function(hidden) {
  if (hidden > 0) {
    sprintf("... and %s more; `tidy()` gives them all.", format_number(hidden))
  }
}
