#' Why a tagging study failed
#'
#' Kato (1987) traced the failure of three field studies to three causes.
#' [summary()] of a fit by [fit_jolly_seber()] or [fit_cjs()] looks for each,
#' and says in words what it found. The findings rest on the data, not on the
#' model that you fitted.
#'
#' @section Marked fish that do not mix:
#' If all marked fish are alike, their past does not predict their future. TEST
#' 2 compares the fish released on an occasion with the marked fish missed on
#' it: are they next caught at once or later (2.CT), and if later, when (2.CL)?
#' TEST 3 needs histories, and compares newly marked fish with the others
#' released: are they ever seen again (3.SR), and if so, when (3.Sm)?
#'
#' Each table gets Pearson's test, after adjacent columns are pooled until every
#' cell expects two fish. A table too sparse for that gets Fisher's exact test,
#' as a chi-square on one degree of freedom. That is cautious, and pulls `c_hat`
#' down on sparse data. The finding is `"yes"` if the total rejects at 2.5%.
#' Fish that pass through, or learn to avoid the gear, fail it too.
#'
#' @section Too few recaptures:
#' An occasion is thin if its catch held under ten marked fish, or under ten of
#' its release were seen again: its `N` is then uncertain by a third or more.
#' The finding is `"yes"` if most inner occasions are thin, and `"possible"` if
#' a quarter are.
#'
#' @section Tags lost with time at large:
#' Loss that speeds up as tags age makes older tags drop out of the recaptures
#' sooner than newer ones. A one-sided trend test across the tables of TEST 2
#' and 3.SR looks for that, and gives `"possible"` at 2.5% and `"yes"` at 0.5%.
#' Fish that are hard to catch just after release show the same trend.
#'
#' Loss at a steady rate, or of every tag soon after release, looks exactly like
#' death, and no test can tell them apart. So the finding is `"possible"` if
#' significantly more than half of the marks vanish between one occasion and the
#' next. You must judge whether your animals die that fast.
#'
#' @return Beyond what [summary.saiho_fit()] always has, the summary holds these
#'   data frames, each beginning with any `by` columns:
#' * `causes`: each `cause`, its `finding` (`"yes"`, `"possible"`, `"no"` or
#'   `"unknown"`), a `p.value` where there is a test, and the `evidence` in
#'   words.
#' * `tests`: the four components, added over occasions; and `components`, the
#'   same for each occasion.
#' * `coefficients`: for a likelihood fit, the effects on the logit scale.
#' @inherit recaptures references
#' @examples
#' study <- recaptures_from_table(caught, released, data = saiho_data("ohara"))
#' diagnosis <- summary(suppressWarnings(fit_jolly_seber(study)))
#' diagnosis$causes[c("cause", "finding")]
#' diagnosis$tests
#' @name tagging_diagnosis
NULL

open_details <- function(fit) {
  tests <- test_study(fit$study)
  list(
    causes = with_keys(fit, find_causes(fit$study, tests)),
    tests = with_keys(fit, tests_by_kind(tests)),
    components = with_keys(fit, tests_by_occasion(tests, fit$study$occasion)),
    coefficients = open_effects(fit)
  )
}

open_effects <- function(fit) {
  if (is_joint(fit)) {
    fit$effects[-1]
  } else if (has_likelihood(fit)) {
    with_keys(fit, fit$effects)
  }
}

open_coefficients <- function(fit, level) {
  if (has_likelihood(fit)) {
    limits <- symmetric_limits(fit$effects, level, fit$scales$df)
    new_table(c(open_effects(fit), limits))
  }
}

open_working <- function(summary, shown) {
  first <- function(table, each) utils::head(table, each * group_count(shown))
  tests <- first(summary$tests, length(unique(summary$tests$test)))
  tests <- tests[tests$df > 0, ]
  causes <- first(summary$causes, 3)
  groups <- rep(seq_len(group_count(shown)), each = 3)
  findings <- sprintf(
    "%s%s? %s. %s", cause_titles[causes$cause],
    vapply(groups, in_group, "", keys = shown$groups),
    finding_words[causes$finding], causes$evidence
  )
  model <- shown$settings$models[[1]]
  list(
    if (length(c(model$survival$design, model$capture$design)) > 0) {
      effects <- first(
        summary$coefficients, nrow(shown$effects) / group_count(shown)
      )
      c("Effects on the logit scale", format_data_frame(effects))
    },
    if (nrow(tests) > 0) c("TEST 2 and 3", format_data_frame(tests)),
    c("Causes of failure", format_prose(findings, bullet = "* "))
  )
}

cause_titles <- c(
  poor_mixing = "Marked fish that do not mix",
  few_recaptures = "Too few recaptures",
  tag_loss = "Tags lost with time at large"
)

finding_words <- c(
  yes = "Yes", possible = "Possibly", no = "No sign", unknown = "Cannot tell"
)

find_causes <- function(study, tests) {
  overall <- new_table(overall_test(tests))
  counts <- occasion_counts(study)
  persistence <- mark_persistence(study)
  bind_rows(lapply(seq_len(nrow(study$groups)), function(group) {
    fished <- function(count) count[study$fished[, group], group]
    causes <- bind_rows(list(
      judge_mixing(take_rows(overall, group), !is.null(study$newly_marked)),
      judge_recaptures(fished(counts$marked), fished(counts$seen_again)),
      judge_tag_loss(tests$ageing[group], take_rows(persistence, group))
    ))
    c(list(group = rep(group, 3), cause = names(cause_titles)), causes)
  }))
}

judgement <- function(finding, ..., p_value = NA_real_) {
  evidence <- paste(c(...), collapse = " ")
  list(finding = finding, p.value = p_value, evidence = evidence)
}

judge_mixing <- function(test, histories) {
  if (test$df == 0) {
    return(judgement("unknown", "No table holds enough recaptures to test."))
  }
  poor <- fit_is_poor(test$p.value)
  judgement(
    if (poor) "yes" else "no",
    sprintf(
      "%s: chi-square %s on %d df, %s, an overdispersion (c-hat) of %s.",
      if (histories) "TEST 2 and 3" else "TEST 2 (TEST 3 needs histories)",
      format_number(test$statistic), test$df, format_p_value(test$p.value),
      format_number(test$statistic / test$df)
    ),
    if (poor) {
      c(
        "Releases differ in when they are recaptured, as when marked fish keep",
        "together. Spread releases and sampling over the area."
      )
    },
    p_value = test$p.value
  )
}

judge_recaptures <- function(marked, seen_again) {
  n <- length(marked)
  fewest <- if (n > 2) pmin(marked, seen_again)[2:(n - 1)] else sum(marked)
  share <- mean(fewest < 10)
  judgement(
    if (share > 1 / 2) "yes" else if (share >= 1 / 4) "possible" else "no",
    sprintf(
      "On %d of %s, under ten marked fish were caught, or under ten of the",
      sum(fewest < 10), count_of(length(fewest), "inner occasion")
    ),
    sprintf(
      "release were seen again (%s in all).", count_of(sum(marked), "recapture")
    ),
    if (share > 1 / 2) "Catch and release more, or fit constant rates."
  )
}

# The share of marks that lasts from one occasion to the next, for each group.
mark_persistence <- function(study) {
  # A capture for each of very many occasions would take minutes to fit.
  capture <- if (length(study$time) <= 50) ~time else ~1
  formulas <- list(survival = ~1, capture = capture)
  single <- rate_models(study, formulas, NULL, joint = FALSE)
  single$models <- lapply(single$models, function(model) {
    model$survival$duration <- as.double(model$survival$used)
    model
  })
  threshold <- rep(stats::qchisq(0.95, 1), nrow(study$groups))
  rows <- estimate_by_likelihood(study, single, threshold)$rows
  first <- apply(study$fished, 2, which.max)
  filter_rows(rows, rows$term == "phi" & rows$index == first[rows$group])
}

judge_tag_loss <- function(ageing, persistence) {
  p_value <- stats::pnorm(ageing, lower.tail = FALSE)
  trend <- if (!is.na(p_value)) {
    sprintf(
      "Older tags %s out sooner than newer ones (%s).",
      if (fit_is_poor(p_value)) "drop" else "are not seen to drop",
      format_p_value(p_value)
    )
  }
  vanishing <- !is.na(persistence$value) && persistence$high < 1 / 2
  finding <- if (isTRUE(p_value < 0.005)) {
    "yes"
  } else if (vanishing || fit_is_poor(p_value)) {
    "possible"
  } else if (is.na(p_value)) {
    "unknown"
  } else {
    "no"
  }
  judgement(
    finding, if (vanishing) describe_vanishing(persistence), trend,
    if (fit_is_poor(p_value)) {
      "Fish that are hard to catch just after release would look the same."
    },
    switch(finding,
      unknown = "There are too few recaptures to test.",
      no = "A steady loss would pass unseen, as lower survival."
    ),
    p_value = p_value
  )
}

describe_vanishing <- function(persistence) {
  percent <- round(100 * unlist(persistence[c("value", "low", "high")]))
  sprintf(
    paste(
      "Marks vanish fast: only %d%% (%d to %d%%) last from one occasion to the",
      "next. Unless the animals die or leave that fast, they are shedding",
      "tags, as at a moult. Double-tag some to find out."
    ),
    percent[1], percent[2], percent[3]
  )
}
