#' Try a survey before you run it
#'
#' Give guesses at the truth and some designs. Each design is simulated many
#' times and fitted as your data would be, to show how precise it is, whether
#' its interval holds, and how often it gives nothing. The smallest design that
#' meets your `target` is chosen. Use [set.seed()] to repeat a plan.
#'
#' Every guess, design and broken assumption can be a vector, and all their
#' combinations are tried, up to 1,000. A design is chosen for each combination
#' of the guesses and broken assumptions.
#'
#' @section What is reported:
#' * `precision`: the median half-width of the interval, over the true value. So
#'   0.25 is an interval of about plus or minus 25%. A useless result counts as
#'   infinitely wide.
#' * `cv`: the median standard error, over the estimate.
#' * `bias`: the median estimate over the truth, less 1.
#' * `coverage`: the share of intervals that hold the truth. One with no
#'   estimate does not.
#' * `useless`: the share with no finite estimate, or no upper limit.
#'
#' Each has its Monte Carlo standard error beside it, in a column such as
#' `bias.mcse`. A weak survey can give an infinite estimate, which is why these
#' are medians. For a tagging study they pool every occasion that can be
#' estimated.
#'
#' @section Which design is smallest:
#' A design meets the target if it is that precise, and its coverage is not more
#' than 5 points short, beyond Monte Carlo error. Of those, the one chosen has
#' the least `effort`, which is:
#'
#' * for removals, the fishing that it takes, counted in passes at the lowest
#'   `p` tried. A pass that takes 75% is as much work as two that take 50%.
#' * for tagging, the expected number of captures.
#' * for mortality, the number released, and then the number of intervals.
#'
#' @param N The number of fish. For a tagging study, recruits hold it steady on
#'   average, and each estimate is judged against the number then alive.
#' @param p The chance that a fish is caught on one pass or occasion.
#' @param catch In place of `p`: the expected catch on each occasion.
#' @param passes,occasions,intervals How many there are.
#' @param survival The chance of living from one occasion to the next.
#' @param release_share The share of each catch that is tagged and let go. The
#'   rest are kept.
#' @param fishing,natural The instantaneous mortalities, `F` and `M`, per
#'   interval.
#' @param released The number of tagged fish released.
#' @param heterogeneity Breaks equal catchability. Half the fish have a `p` or
#'   `F` higher by this fraction, and half lower. A `p` cannot pass 1, and a
#'   message says if that limits it.
#' @param wariness Breaks constant catchability: `p` falls by this fraction at
#'   each pass.
#' @param tag_loss Breaks the keeping of tags: the chance of losing one between
#'   two occasions, or in one interval.
#' @param reporting Below 1, breaks full reporting of the tags caught.
#' @param method The estimator, as in the matching `fit_*()` function.
#' @param p_ratio For `method = "declining"`, as in [fit_depletion()]. It is
#'   what the fit assumes; `wariness` and `heterogeneity` are what the fish do.
#' @param term The term whose precision must meet the target.
#' @param target The `precision` wanted.
#' @param replicates The number of surveys to simulate for each design.
#' @param level The confidence level.
#' @return A `saiho_plan`; see [print.saiho_plan()].
#' @references
#' Kato, F. (1987). Points to note in multiple release and recapture surveys
#' with individual identification (in Japanese). *Saibai Giken* 16(1), 47--61.
#' @seealso `vignette("planning")`
#' @examples
#' set.seed(1)
#' plan <- plan_depletion(N = 200, p = c(0.3, 0.5), passes = 2:5)
#' plan
#' plot(plan)
#'
#' plan_jolly_seber(
#'   N = 2000, survival = 0.8, catch = c(300, 600), tag_loss = c(0, 0.1),
#'   replicates = 200
#' )
#' plan_mortality(0.05, 0.2, released = c(500, 2000), replicates = 200)
#' @name planning
NULL

# R's binomial generator is quick only within the range of an integer.
most_planned_fish <- 1e9

#' @rdname planning
#' @export
plan_depletion <- function(N, p, passes = 3, heterogeneity = 0, wariness = 0,
                           method = c(
                             "chisq", "ml", "leslie", "delury", "zippin",
                             "carle_strub", "schnute", "declining"
                           ),
                           target = 0.25, replicates = 1000, level = 0.95,
                           p_ratio = NULL) {
  check_given(N = missing(N), p = missing(p))
  designs <- cross_designs(
    design = list(
      passes = check_numbers(passes, "passes", 2, 100, whole = TRUE),
      p = check_numbers(p, "p", 1e-6, 0.999)
    ),
    truth = list(
      N = check_numbers(N, "N", 1, most_planned_fish, whole = TRUE),
      heterogeneity = check_numbers(heterogeneity, "heterogeneity", 0, 1),
      wariness = check_numbers(wariness, "wariness", 0, 1)
    )
  )
  mention_capped_chances(designs$table)
  rate <- log1p(-designs$table$p)
  designs$table$effort <- designs$table$passes * rate / max(rate)
  method <- check_choice(method, names(depletion_methods), "method")
  goal <- plan_goal("N", "N", target, replicates, level)
  settings <- depletion_settings(p_ratio = p_ratio)
  check_settings_apply(method, settings)
  options <- options_for_c(method, settings, goal$level)
  new_plan("depletion", method, designs, goal, 1, function(design) {
    .Call(C_depletion_plan, design, options)
  })
}

#' @rdname planning
#' @export
plan_jolly_seber <- function(N, survival, p = NULL, catch = NULL, occasions = 6,
                             release_share = 1, tag_loss = 0, heterogeneity = 0,
                             method = c("jolly", "seber"), term = c("N", "phi"),
                             target = 0.25, replicates = 1000, level = 0.95) {
  check_given(N = missing(N), survival = missing(survival))
  designs <- with_tagging_effort(cross_designs(
    design = c(sampling_design(p, catch), list(
      occasions = check_numbers(
        occasions, "occasions", 3, most_occasions, TRUE
      ),
      release_share = check_numbers(release_share, "release_share", 1e-6, 1)
    )),
    truth = list(
      N = check_numbers(N, "N", 1, most_planned_fish, whole = TRUE),
      survival = check_numbers(survival, "survival", 1e-6, 1),
      tag_loss = check_numbers(tag_loss, "tag_loss", 0, 1),
      heterogeneity = check_numbers(heterogeneity, "heterogeneity", 0, 1)
    )
  ))
  method <- check_choice(method, c("jolly", "seber"), "method")
  goal <- plan_goal(term, c("N", "phi"), target, replicates, level)
  options <- list(
    adjusted = open_methods[[method]]$adjusted,
    threshold = stats::qchisq(level, 1)
  )
  each <- designs$table$occasions - 2
  new_plan("jolly_seber", method, designs, goal, each, function(design) {
    .Call(C_jolly_seber_plan, design, options)
  })
}

mention_capped_chances <- function(table) {
  most <- 1 / table$p - 1
  capped <- match(TRUE, table$heterogeneity > most * (1 + 1e-9))
  if (!is.na(capped)) {
    inform_saiho(sprintf(
      "A chance cannot pass 1, so at p = %s `heterogeneity` is held to %s.",
      format_number(table$p[capped]), format_number(most[capped])
    ))
  }
}

sampling_design <- function(p, catch) {
  if (is.null(p) == is.null(catch)) {
    abort_usage("Give one of `p` and `catch`, to say how hard you will fish.")
  }
  if (is.null(p)) {
    list(catch = check_numbers(catch, "catch", 1, most_planned_fish))
  } else {
    list(p = check_numbers(p, "p", 1e-6, 1))
  }
}

with_tagging_effort <- function(designs) {
  table <- designs$table
  table$catch <- table$catch %||% (table$p * table$N)
  refuse_excess(
    table$catch, table$N, function(i) "a design", "a catch of %s, but %s fish"
  )
  table$p <- table[["p"]] %||% (table$catch / table$N)
  mention_capped_chances(table)
  table$effort <- table$catch * table$occasions
  designs$table <- table
  designs
}

#' @rdname planning
#' @export
plan_mortality <- function(fishing, natural, released, intervals = 10,
                           tag_loss = 0, reporting = 1, heterogeneity = 0,
                           term = c("Z", "F", "M"), target = 0.25,
                           replicates = 1000, level = 0.95) {
  check_given(
    fishing = missing(fishing), natural = missing(natural),
    released = missing(released)
  )
  designs <- cross_designs(
    design = list(
      released = check_numbers(
        released, "released", 1, most_planned_fish, TRUE
      ),
      intervals = check_numbers(intervals, "intervals", 2, 10000, whole = TRUE)
    ),
    truth = list(
      fishing = check_numbers(fishing, "fishing", 1e-6, 100),
      natural = check_numbers(natural, "natural", 1e-6, 100),
      tag_loss = check_numbers(tag_loss, "tag_loss", 0, 0.999),
      reporting = check_numbers(reporting, "reporting", 1e-6, 1),
      heterogeneity = check_numbers(heterogeneity, "heterogeneity", 0, 1)
    )
  )
  designs$table$effort <- designs$table$released
  goal <- plan_goal(term, c("Z", "F", "M"), target, replicates, level)
  options <- c(method = "ml", goal["level"], dispersion_for_c("auto"))
  new_plan("mortality", "ml", designs, goal, 1, function(design) {
    .Call(C_mortality_plan, design, options)
  })
}
