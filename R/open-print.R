# How print() shows the fit of an open population.

open_outline <- function(fit) {
  c(describe_study(fit$study), if (has_likelihood(fit)) describe_model(fit))
}

describe_model <- function(fit, name = model_name(fit)) {
  likelihood <- logLik(fit)
  sprintf(
    "Model: %s. %s, AIC %.2f.", name,
    count_of(attr(likelihood, "df"), "parameter"), stats::AIC(likelihood)
  )
}

model_name <- function(fit) {
  formulas <- fit$settings$formulas
  paste(names(formulas), formulas, collapse = ", ")
}

# Whether a joint fit gives all its groups the very same rows.
is_pooled <- function(fit) {
  rows <- fit$estimates
  same <- function(x) identical(x, rep(x[rows$group == 1], group_count(fit)))
  is_joint(fit) && group_count(fit) > 1 && same(rows$estimate) &&
    same(rows$note)
}

# A line for each occasion, with a star on each estimate that has a doubt.
format_occasions <- function(fit) {
  if (is_pooled(fit)) {
    fit <- keep_groups(fit, 1)
    fit$groups <- new_table(list(), 1L)
  }
  fit$estimates <- filter_rows(
    fit$estimates, fit$estimates$note != "not_fished"
  )
  columns <- lapply(headline_terms(fit), function(term) {
    rows <- estimates_of(fit, term)
    doubt <- is_doubtful(rows$note)
    limits <- format_interval(rows$conf.low, rows$conf.high)
    text <- list(
      paste0(dash_for_na(rows$estimate), ifelse(doubt, "*", " ")),
      ifelse(is.na(rows$conf.low), "", limits)
    )
    names(text) <- c(
      paste0(term, " "), paste(format_level(fit$level), "interval")
    )
    text
  })
  index <- estimates_of(fit, "phi")[c("group", "occasion")]
  keys <- format_keys(with_keys(fit, index))
  table <- function(columns) {
    format_table(c(keys, unlist(columns, recursive = FALSE)), seq_along(keys))
  }
  whole <- table(columns)
  if (length(columns) < 3 || max(nchar(whole, "bytes")) <= getOption("width")) {
    return(whole)
  }
  c(table(columns[1:2]), "", table(columns[3]))
}

term_meanings <- c(
  N = "N is the number alive", phi = "phi the survival to the next occasion",
  B = "B the recruits by then", p = "p the chance of capture"
)

open_reading <- function(fit) {
  meanings <- term_meanings[headline_terms(fit)]
  meanings[1] <- sub("^(\\S+) the", "\\1 is the", meanings[1])
  headline <- fit$estimates$term %in% headline_terms(fit)
  confounded <- list_noted("confounded", fit, c("N", "phi", "B", "p"))
  c(
    paste0(
      list_of(meanings), ".",
      if (!has_likelihood(fit)) {
        " The first and last occasions cannot give them all."
      }
    ),
    if (any(is_doubtful(filter_rows(fit$estimates, headline)$note))) {
      "A star marks a doubtful estimate; `tidy()` has its `note`."
    },
    describe_typical_fish(fit), describe_unit_survival(fit),
    if (is_pooled(fit)) {
      paste(
        "The groups share these rates. To separate them, put `group` in a",
        "formula, as in `survival = ~group + time` or `~group * time`."
      )
    },
    if (nzchar(confounded)) {
      sprintf("Confounded, and so not estimated: %s.", confounded)
    },
    if (!is_grouped(fit)) describe_fit_test(fit$diagnostics, two_sided = FALSE),
    if (is_joint(fit) || !is_grouped(fit)) {
      describe_dispersion(
        fit$diagnostics$dispersion[1], fit$scales$df[1], pooled_test_df(fit)
      )
    } else {
      describe_scaled_groups(fit, fit$scales$df)
    }
  )
}

# A rate near 1 needs more digits than the table gives.
describe_unit_survival <- function(fit) {
  rows <- estimates_of(fit, "phi_unit")
  rows <- filter_rows(rows, !is.na(rows$estimate))
  if (nrow(rows) == 0 || !has_likelihood(fit)) {
    return(NULL)
  }
  what <- "Survival per unit time (a day, for dates)"
  if (diff(range(rows$estimate)) > 1e-9) {
    return(paste(what, "is `phi_unit` in `tidy()`."))
  }
  values <- unlist(rows[1, c("estimate", "conf.low", "conf.high")])
  text <- format_number(values, digits = 6)
  sprintf("%s: %s, from %s to %s.", what, text[1], text[2], text[3])
}

# Of the test behind a dispersion that all the fit's groups share.
pooled_test_df <- function(fit) {
  df <- overall_test(test_study(fit$study))$df
  if (is_joint(fit)) sum(df) else df[fit$scales$source[1]]
}
