# TEST 2 and TEST 3, and the dispersion that follows from them.

# `statistic` and `df` are arrays of occasions by tests by groups, and `names`
# names the tests. `ageing` has a score for each group that is high if older
# tags drop out sooner.
test_study <- function(study) {
  tests <- .Call(C_recaptures_tests, study_for_c(study), study$newly_marked)
  shape <- c(length(study$time), length(tests$names), nrow(study$groups))
  if (isTRUE(study$counts_only)) {
    tests$statistic[] <- tests$df[] <- 0
    tests$ageing[] <- NA
  }
  dim(tests$statistic) <- dim(tests$df) <- shape
  tests
}

# All tests together, for each group.
overall_test <- function(tests) {
  total <- function(x) colSums(x, dims = 2)
  chi_square_columns(total(tests$statistic), total(tests$df))
}

# A row for each test of each group, added over occasions.
tests_by_kind <- function(tests) {
  df <- colSums(tests$df)
  new_table(c(
    list(group = as.vector(col(df)), test = tests$names[row(df)]),
    chi_square_columns(colSums(tests$statistic), df)
  ))
}

# A row for each table that could be tested.
tests_by_occasion <- function(tests, occasion) {
  cells <- which(tests$df > 0)
  place <- arrayInd(cells, dim(tests$df))
  new_table(c(
    list(
      group = place[, 3], test = tests$names[place[, 2]],
      occasion = occasion[place[, 1]]
    ),
    chi_square_columns(tests$statistic[cells], tests$df[cells])
  ))
}

# Groups that are fitted together `pool` their tests.
study_dispersion <- function(test, dispersion, pool) {
  if (pool) {
    test <- lapply(test, function(x) rep(sum(x, na.rm = TRUE), length(x)))
  }
  choose_dispersion(test, dispersion_for_c(dispersion, "at_least_1"))
}
