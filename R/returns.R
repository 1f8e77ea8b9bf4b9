#' Estimate salmon return rates when ages are unknown
#'
#' A hatchery knows how many adults came back each year, but not which brood
#' they came from. `fit_returns()` shares the returns among the broods, giving
#' the fish `returned` from each and, given the fry `released`, its return
#' `rate`. A fish of age *k* in year *y* belongs to brood *y* - *k*. Every
#' method assumes that returns are counted in full, that strays are few, and
#' that a rate counts only the fry in `released`: wild spawning raises it.
#'
#' @section The hierarchical model:
#' The default. The log of a brood's fish at one age is the sum of the brood's
#' strength, that age's usual share and some scatter, and each year's fish add
#' to its return. Strength follows the release and the brood before, with room
#' for a bumper brood, a failed one, and cycles of two to five years. The
#' variances are estimated, under the priors in `vignette("methods")`. Any
#' `ages` sharpen their own broods, and teach the model the shares and how much
#' they vary.
#'
#' The posterior is sampled by two Markov chains from a fixed seed, so a fit is
#' the same on every run and leaves your random numbers alone. Its numerical
#' error is usually under a sixth of a standard error. An estimate is the mean
#' of a brood's fish in the years counted, plus the median of its fish in other
#' years. The standard error is half the range of the middle 68%. Limits are
#' quantiles, widened to allow for odd and even broods that differ greatly.
#' `glance()` gives the chains' worst split R-hat as `r_hat`. If it is above
#' 1.1, or 1.2 in a region of eight or more rivers, they are run again for four
#' times as long.
#'
#' Missing years are filled in. A lone year with under 1% of the return of each
#' of the two years before and after is taken to have failed, as by a lost weir,
#' and is not held against its broods' strength. Other zeros are, and `print()`
#' points out a sudden dip.
#'
#' @section Rivers of one region:
#' Neighbouring rivers have strong and weak broods together, and their fish
#' return early or late together. With `region`, they are fitted in one model,
#' and a river without ages borrows from those that have them. Any river may
#' have ages in all years, some or none. Each keeps deviations of its own, in
#' its broods, its ages and its yearly counts. Put only one species in a region.
#'
#' The data decide how much each river borrows. `glance()` gives its
#' `brood_synchrony` and `age_synchrony`, and `summary()` has their limits in
#' the table `synchrony`. They are the shares, from 0 to 1, of the variation in
#' brood strength and in age at return that the river has in common with its
#' region. Near 0, its estimates are close to those of the river alone. For a
#' river without ages, both are judged from its yearly returns and from how
#' alike the other rivers are.
#'
#' Without `age_shares`, such a river takes its usual shares from its region,
#' and its intervals allow for the differences between rivers. Shares that you
#' give are used for every river without ages.
#'
#' The model assumes that odd and even broods differ in a river without ages
#' only as they do in its neighbours, since its totals cannot show that. If it
#' alternates out of step with them, its intervals are too narrow. Age some of
#' its fish, or fit it alone.
#'
#' Rivers are fitted together only if their years overlap by five or more, or if
#' the years of one lie within those of the others.
#'
#' @section Accuracy:
#' For one river without ages, the estimates on real rivers are about as close
#' as the lag rule's. Yearly totals can hide a failed brood, or odd and even
#' broods that differ tenfold. The intervals must allow for that, so a lower
#' limit is often under a tenth of the estimate. A few years of ages, or an aged
#' neighbour, narrow them greatly. `vignette("validation")` has the figures.
#'
#' @section The paper's methods:
#' * `"gauss"` solves one equation for each year, for the broods that are of the
#'   main age in those years. It is exact if the shares are, but it amplifies
#'   their variation, and often gives negative broods. These are shown as
#'   computed. `glance()` gives the matrix's `condition` number; see also
#'   [return_sensitivity()].
#' * `"two_age"` does the same with the two main ages alone.
#' * `"lag"`, the old rule, credits each return to the brood of the main age.
#' * `"composition"` shares each return as its `ages` are shared. Its intervals
#'   allow for the sampling of ages alone. An incomplete brood gets the fish
#'   counted so far, and no upper limit.
#'
#' The first three have no intervals. `summary()` has the tables `fish`, by
#' brood and age, and `shares`, those that the complete broods imply.
#'
#' @section Notes and statuses:
#' In [tidy()], `note` is `"negative"`, or `"incomplete"` for a brood that
#' returns partly in years not counted (for `"composition"`, not aged), or
#' `"unknown"`. Each river's `status` in [glance()] is the first that applies of
#' `"no_catch"`; `"too_few"`, for no year or, in the hierarchical model, under
#' five; `"not_converged"`, for an R-hat that stays too high;
#' `"ill_conditioned"`, for a condition number above 100; `"negative"`; and
#' `"ok"`.
#'
#' @param returns The adults that returned in each year, or `NA`.
#' @param year The year of each row, as a whole number.
#' @param age_shares The usual share of a brood that returns at each age, named
#'   by age: `c("3" = 0.39, "4" = 0.61)`. Percentages, and shares that add to
#'   within 5% of 1, are rescaled. For `"gauss"` and `"two_age"` it can be a
#'   table with a column for each age and a row for each brood, named by its
#'   year. By default, the shares in `ages` or, failing that, those of the
#'   Otsuchi River's chum, with wider intervals because they are a guess.
#' @param released The fry released from that year's brood, or `NA`.
#' @param ages The fish aged: a matrix, a data frame or names of columns of
#'   `data`, with a column for each age and the age in its name. It has a row
#'   for each of `returns`, with `NA` for years not aged; or a row for each year
#'   aged, with any `by` columns and the year: as row names, or in a column
#'   named `year` or as in `data`. A year that adds to a fish or two over its
#'   return, or up to ten with `region`, is scaled down to it.
#' @param data A data frame in which the other arguments are looked up first.
#' @param by The columns of `data` that tell rivers apart.
#' @param method The estimator; see below.
#' @param level The confidence level.
#' @param outside For `"gauss"` and `"two_age"`: the fish in the first or last
#'   years that belong to broods beyond those solved for, named by year. By the
#'   paper's rule, the default, those broods take their usual shares.
#' @param age_notation How `ages` and `age_shares` name their ages. `"auto"`
#'   takes one number as the total age, `1.2` as European (winters in fresh
#'   water and at sea, so age 4), and a digit with a subscript as Gilbert-Rich.
#'   Names such as `12` or `42` need their notation given. Columns of one total
#'   age are added together.
#' @param region For the hierarchical model: a column that names each river's
#'   region, or `TRUE` if all the rivers of `by` are in one. By default, each
#'   river is fitted alone.
#' @return A fit of class `saiho_returns` and `saiho_fit`, with terms `returned`
#'   and `rate` by `brood`. See [predict.saiho_returns()], [plot.saiho_fit()]
#'   and [tidy.saiho_fit()].
#' @references
#' Akamine, T., Nose, Y. and Shimizu, M. A method of estimating salmon returning
#' rate when the age compositions of returned groups are unknown (in Japanese).
#' @examples
#' chum <- c("2" = 0.058, "3" = 0.343, "4" = 0.536, "5" = 0.063)
#' river <- saiho_data("otsuchi")
#' fit <- fit_returns(returns, year, chum, released, data = river)
#' fit
#' plot(fit)
#' predict(fit)
#' \donttest{
#' # Birch Creek and Cedar Creek borrow the ages of their two neighbours.
#' creeks <- fit_returns(returns, year,
#'   ages = age_3:age_5, data = saiho_data("creeks"), by = "river",
#'   region = TRUE
#' )
#' glance(creeks)[c("river", "brood_synchrony", "age_synchrony")]
#' plot(creeks, type = "rivers")
#' }
#' @export
fit_returns <- function(returns, year, age_shares = NULL, released = NULL,
                        ages = NULL, data = NULL, by = NULL,
                        method = c(
                          "hierarchical", "gauss", "two_age", "lag",
                          "composition"
                        ),
                        level = 0.95, outside = NULL,
                        age_notation = c("auto", "european", "gilbert_rich"),
                        region = NULL) {
  by <- check_by(rlang::enquo(by), data, c(fit_columns, returns_columns))
  method <- check_choice(method, names(returns_methods), "method")
  rows <- returns_input(
    find_column(rlang::enquo(returns), data, "returns"),
    find_column(rlang::enquo(year), data, "year"),
    find_column(rlang::enquo(released), data, "released"), data, by
  )
  region <- find_column(rlang::enquo(region), data, "region")
  regions <- regions_input(region, rows, method)
  notation <- check_choice(age_notation, age_notations, "age_notation")
  ages <- find_columns(rlang::enquo(ages), data, "ages")
  aged <- ages_input(
    with_year_key(ages, rlang::enquo(year)), rows, notation, !is.null(regions)
  )
  sorted <- order(rows$table$group, rows$table$year)
  years <- take_rows(rows$table, sorted)
  settings <- c(shares_input(age_shares, aged, method, notation), list(
    priors = returns_priors, horizon = stored_horizon,
    outside = check_outside(outside, method),
    # A river needs the others' data, even once it is picked out.
    all_aged = aged,
    neighbours = if (!is.null(regions)) {
      list(groups = rows$keys, years = years, regions = regions)
    }
  ))
  x <- list(
    method = method, level = check_level(level), groups = rows$keys,
    settings = settings, aged = aged, years = years
  )
  fit <- new_returns_fit(x)
  counted <- sorted[!is.na(x$years$returns)]
  fit$data_rows <- match_input_rows(counted, length(sorted))
  finish_fit(fit, "fit_returns", match.call(), describe_high_rate(fit))
}

returns_methods <- method_table(
  list(
    # Whether it samples a posterior, and so can forecast; or solves the paper's
    # `banded` equations, perhaps for only the `most_ages` commonest ages.
    posterior = FALSE, banded = FALSE, most_ages = Inf,
    # Whether it uses the fish aged year by year, and whether it needs them.
    uses_ages = FALSE, needs_ages = FALSE,
    # What print() says of a brood that has not all returned.
    if_incomplete = NULL
  ),
  hierarchical = list(
    title = "the hierarchical model", interval = "posterior", posterior = TRUE,
    uses_ages = TRUE, if_incomplete =
      "An incomplete brood includes a forecast for the years not counted."
  ),
  gauss = list(title = "Gaussian elimination", interval = NA, banded = TRUE),
  two_age = list(
    title = "the two-age shortcut", interval = NA, banded = TRUE, most_ages = 2
  ),
  lag = list(title = "the lag rule", interval = NA),
  composition = list(
    title = "age composition", interval = "Wald", uses_ages = TRUE,
    needs_ages = TRUE,
    if_incomplete = "An incomplete brood lacks the years that were not aged."
  )
)

returns_columns <- c(
  "brood", "year", "age", "note", "returns", "fish", "share", "condition",
  "r_hat", synchrony_terms
)

is_banded <- function(method) {
  returns_methods[[method]]$banded
}

#' @rawNamespace S3method(family_of, saiho_returns, returns_family)
returns_family <- function(fit) {
  rated <- !all(is.na(estimates_of(fit, "rate")$estimate))
  new_family(
    returns_methods, group_noun = "river",
    main_term = if (rated) "rate" else "returned",
    title = returns_title, outline = returns_outline,
    groups_shown = function(fit) 1, table = format_broods,
    reading = returns_reading, verdict = returns_verdict,
    cautions = returns_cautions, details = returns_details,
    working = returns_working, upgrade = upgrade_returns,
    limits = returns_limits, pictures = returns_pictures
  )
}
