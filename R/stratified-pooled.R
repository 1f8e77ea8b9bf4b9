# The pooled Petersen estimate, and the two tests of whether pooling is safe. It
# is if every mark has the same chance of recapture, or if marks are the same
# share of every catch; see Schwarz and Taylor (1998).

pooling_test_size <- 0.05

test_equal_shares <- function(part, whole) {
  used <- which(whole > 0)
  test <- .Call(C_test_table, list(top = part[used], total = whole[used]))
  chi_square_columns(test$statistic, test$df)
}

# Marks that had no chance to come back say nothing of the efficiency.
releases_of <- function(fit, group) {
  rows <- filter_rows(fit$observations, fit$observations$group == group)
  filter_rows(rows, !is.na(rows$recaptured) & !rows$.fitted %in% 0)
}

test_recapture_rates <- function(fit, group) {
  releases <- releases_of(fit, group)
  test_equal_shares(releases$recaptured, releases$marked)
}

test_marked_shares <- function(fit, group) {
  strata <- strata_of(fit, group)
  test_equal_shares(strata$recaptured, strata$caught)
}

# Chapman's estimate less the marks, so that it counts the same fish as N.
pooled_estimates <- function(fit) {
  sums <- for_each_run(fit, function(group) {
    releases <- releases_of(fit, group)
    back <- sum(releases$recaptured)
    list(
      marked = sum(releases$marked), recaptured = back,
      caught = back + sum(strata_of(fit, group)$unmarked)
    )
  })
  request <- list(
    groups = nrow(sums), method = "chapman", kind = "exact", level = fit$level
  )
  rows <- new_estimates(.Call(C_petersen_fit, c(sums, request)), "N", "")
  counts <- c("estimate", limit_columns)
  rows[counts] <- lapply(rows[counts], `-`, sums$marked)
  rows
}

# A row for each run. The tests are weak with few recaptures, so pooling is not
# called safe unless its interval holds the estimate in `totals` too.
pooling_table <- function(fit, totals) {
  pooled <- pooled_estimates(fit)
  rates <- fit$diagnostics$p.value
  shares <- for_each_run(fit, \(group) test_marked_shares(fit, group))$p.value
  whole <- add_strata(fit, 1 - fit$strata$fished) == 0
  total <- totals$estimate
  agrees <- pooled$conf.low <= total & total <= pooled$conf.high
  new_table(c(pooled[names(pooled) != "term"], list(
    ratio = pooled$estimate / total,
    p.equal_recapture = rates, p.equal_share = shares,
    safe = whole & agrees &
      pmax(rates, shares, na.rm = TRUE) > pooling_test_size
  )))
}
