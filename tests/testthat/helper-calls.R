# A sound call of every exported function, for the tests that span the families.

small_study <- function() {
  recaptures_from_histories(
    c("1100", "1010", "0110", "0101", "0011", "1000", "0100", "0010", "0001"),
    c(12, 5, 14, 6, 15, 40, 35, 30, 28)
  )
}

sound_calls <- function() {
  fit <- fit_depletion(c(90, 55, 42))
  landings <- c(90, 75, 58, 52, 39, 35, 26, 23)
  shares <- c("3" = 0.4, "4" = 0.6)
  returns <- c(500, 700, 650, 900, 400, 820)
  table <- rbind(NA, c(5, NA, NA), c(2, 6, NA))
  trap <- list(
    marked = c(50, 90, 40), caught = c(20, 190, 30), recaptured = c(4, 9, 5)
  )
  delayed <- rbind(c(4, 2, 0), c(0, 9, 3), c(0, 0, 5))
  list(
    fit_depletion = list(catch = c(90, 55, 42), effort = c(1, 1, 2)),
    fit_depletion = list(catch = c(90, 55, 42), method = "ml", mortality = 0.1),
    fit_depletion = list(catch = c(90, 55, 42), method = "leslie"),
    fit_depletion = list(catch = c(90, 55, 42), method = "carle_strub"),
    fit_depletion = list(catch = c(90, 55, 42), method = "schnute"),
    fit_depletion = list(catch = c(90, 55, 42), method = "declining"),
    fit_depletion_sites = list(catch = rbind(c(90, 35, 12), c(20, 9, NA))),
    fit_depletion_season = list(catch = landings),
    fit_depletion_season = list(
      catch = landings, time = 1:8, mortality = NULL, recruitment = 5,
      catchability = ~1
    ),
    closing_time = list(
      fit = fit_depletion_season(landings), remaining = 10, effort = 1
    ),
    total_abundance = list(fit = fit),
    confidence_region = list(fit = fit),
    fit_extraction = list(catch = 50, p = 0.2),
    fit_extraction = list(catch = 50, N = 200),
    fit_petersen = list(marked = 50, caught = 40, recaptured = 9),
    fit_stratified_petersen = trap,
    fit_stratified_petersen = replace(trap, "recaptured", list(delayed)),
    run_timing = list(fit = quietly(do.call(fit_stratified_petersen, trap))),
    tally_trap = list(
      date = as.Date("2024-04-01") + c(0, 5, 9), marked = c(50, 40, 0),
      caught = c(20, 90, 30), recaptured = c(4, 6, 2)
    ),
    fit_schnabel = list(caught = c(50, 60, 70), recaptured = c(0, 5, 12)),
    recaptures_from_table = list(
      caught = c(30, 30, 30), released = c(30, 30, 30), recaptured = table
    ),
    recaptures_from_histories = list(history = c("110", "011", "101")),
    recaptures_from_log = list(tag = c("a", "b", "a"), occasion = c(1, 1, 2)),
    fit_jolly_seber = list(x = small_study()),
    fit_jolly_seber = list(x = small_study(), method = "ml"),
    cumulative_survival = list(
      fit = suppressWarnings(fit_cjs(small_study(), ~1, ~1))
    ),
    recaptures_from_counts = list(
      caught = c(30, 30, 30), marked = c(0, 5, 8), released = c(30, 30, 30),
      recaptured = c(7, 6, 0)
    ),
    fit_tag_returns = list(
      recovered = rbind(c(9, 5, 3), c(0, 8, 4)), released = c(90, 90)
    ),
    fit_tag_returns = list(
      recovered = rbind(c(9, 5, 3), c(0, 8, 4)), released = c(90, 90),
      method = "hoenig"
    ),
    fit_closed = list(x = small_study()),
    fit_cjs = list(x = small_study()),
    fit_mortality = list(count = c(90, 55, 42), released = 900),
    fit_mortality = list(count = c(90, 55, 42), method = "regression"),
    fit_mortality_times = list(time = c(2, 9, 30), released = 90),
    fit_sightings = list(
      count = c(90, 55, 42), time = c(1, 5, 9), released = 300
    ),
    fit_returns = list(returns = returns[1:3], year = 1:3, age_shares = shares),
    fit_returns = list(
      returns = returns, year = 1:6, age_shares = shares, method = "gauss"
    ),
    return_sensitivity = list(
      fit = suppressWarnings(
        fit_returns(returns, 1:6, shares, method = "gauss")
      )
    ),
    plan_depletion = list(N = 100, p = 0.4, replicates = 3),
    plan_jolly_seber = list(N = 100, survival = 0.8, p = 0.4, replicates = 3),
    plan_mortality = list(
      fishing = 0.1, natural = 0.1, released = 100, replicates = 3
    ),
    read_survey = list(path = template("depletion.csv")),
    read_inp = list(path = template("histories.inp")),
    tally_catches = list(pass = c(1, 1, 2), species = c("eel", "ayu", "eel")),
    saiho_data = list(name = "bass")
  )
}

awkward_values <- list(
  empty = numeric(), no_text = character(), null = NULL, zero = 0, minus = -1,
  past_int = 2^31 + 1, huge = 1e15, vast = 1e300, tiny = 1e-300, small = 1e-20,
  fraction = 2.5, na = NA, na_text = NA_character_, nan = NaN, inf = Inf,
  huge_run = c(9e12, 5e12, 3e12), tiny_run = c(9e-25, 5e-25, 3e-25),
  lopsided = c(1e15, 1e-25, 1), fractions = c(9.5, 5.5, 3.25),
  zeros = c(0, 0, 0), with_na = c(9, NA, 3), with_inf = c(9, Inf, 3),
  factor = factor(c(9, 5, 3)), integers = c(9L, 5L, 3L),
  most_int = rep(.Machine$integer.max, 3), text = "{a}", flag = TRUE,
  list = list(1, "a", NULL), matrix = matrix(1:6, 2), code = mean,
  date = as.Date("2020-04-01"), formula = ~x,
  tibble = structure(
    data.frame(x = c(9, 5, 3)), class = c("tbl_df", "tbl", "data.frame")
  )
)

# Prints and tidies a result, and stops if it holds a NaN.
use_result <- function(result) {
  utils::capture.output(print(result))
  if (inherits(result, c("saiho_fit", "saiho_plan"))) {
    tables <- c(tidy(result), glance(result))
    stopifnot(!is.nan(unlist(Filter(is.numeric, tables))))
  }
}
