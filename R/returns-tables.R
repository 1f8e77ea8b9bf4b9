# The rows that one river adds to each of a fit's tables. `river` and `result`
# are NULL where there was nothing to fit.

river_tables <- function(group, river, result, x) {
  years <- filter_rows(x$years, x$years$group == group)
  cells <- river_cells(river, result)
  broods <- river_broods(river, result, x$method)
  forecasts <- estimate_columns(
    result$years, year = river$year[1] + seq_len(length(result$years) / 4) - 1
  )
  synchrony <- river_synchrony(river, result)
  tables <- list(
    estimates = with_rates(broods, years, !all(is.na(x$years$released))),
    cells = cells,
    forecasts = filter_rows(forecasts, !is.na(forecasts$estimate)),
    synchrony = synchrony,
    observations = river_observations(years, cells),
    diagnostics = c(
      river_diagnostics(years, broods, result$check, x$method, river$settled),
      if (!is.null(x$settings$neighbours)) {
        stats::setNames(as.list(synchrony$estimate[1:2]), synchrony_terms)
      }
    )
  )
  lapply(tables, function(table) {
    c(list(group = rep(group, length(table[[1]]))), table)
  })
}

estimate_columns <- function(numbers, ...) {
  numbers <- matrix(as.double(numbers), 4)
  new_table(c(lapply(list(...), as.double), list(
    estimate = numbers[1, ], std.error = numbers[2, ],
    conf.low = numbers[3, ], conf.high = numbers[4, ]
  )))
}

# In the order of src/returns/returns.h.
synchrony_terms <- c("brood_synchrony", "age_synchrony")

# It has no rows for a river alone, and no second row for fish of one age.
river_synchrony <- function(river, result) {
  rows <- estimate_columns(result$synchrony)
  rows <- filter_rows(
    rows, !is.na(rows$estimate) & seq_len(nrow(rows)) <= river$ages
  )
  new_table(c(list(term = synchrony_terms[seq_len(nrow(rows))]), rows))
}

river_cells <- function(river, result) {
  known <- which(!is.na(result$cells)) - 1
  brood <- as.double(river$brood[known %/% river$ages + 1])
  age <- as.double(river$age[known %% river$ages + 1])
  new_table(list(
    brood = brood, age = age, year = brood + age,
    fish = as.double(result$cells[known + 1])
  ))
}

river_broods <- function(river, result, method) {
  broods <- estimate_columns(result$broods, brood = river$brood)
  broods$note <- character(nrow(broods))
  if (is.null(result)) {
    return(broods)
  }
  if (returns_methods[[method]]$uses_ages) {
    lacking <- colSums(matrix(is.na(result$cells), river$ages)) > 0
    broods$note[lacking] <- "incomplete"
    broods$conf.high[lacking & returns_methods[[method]]$needs_ages] <- Inf
    kept <- range(
      which(!is.na(broods$estimate)), if (all(is.na(broods$estimate))) 1
    )
  } else {
    kept <- river$ages - 1 - river$main_age + c(1, river$years)
  }
  # A brood of none can come out a rounding error below zero.
  slack <- 1e-9 * max(river$returns, na.rm = TRUE)
  broods$note[which(broods$estimate < -slack)] <- "negative"
  broods$note[is.na(broods$estimate)] <- "unknown"
  take_rows(broods, kept[1]:kept[2])
}

with_rates <- function(broods, years, rated) {
  terms <- function(term, divisor) {
    numbers <- c("estimate", "std.error", "conf.low", "conf.high")
    c(
      list(brood = broods$brood, term = rep(term, nrow(broods))),
      lapply(broods[numbers], `/`, divisor),
      list(note = replace(broods$note, is.na(divisor), "unknown"))
    )
  }
  released <- years$released[match(broods$brood, years$year)]
  bind_rows(c(
    list(terms("returned", rep(1, nrow(broods)))),
    if (rated) list(terms("rate", ifelse(released > 0, released, NA_real_)))
  ))
}

# `.fitted` is the part of each return that the broods estimated account for.
river_observations <- function(years, cells) {
  years <- filter_rows(years, !is.na(years$returns))
  at <- match(cells$year, years$year)
  fitted <- sum_by(cells$fish[!is.na(at)], at[!is.na(at)], nrow(years))
  list(
    year = years$year, returns = years$returns, .fitted = fitted,
    .resid = years$returns - fitted, .pearson = rep(NA_real_, nrow(years))
  )
}

river_diagnostics <- function(years, broods, check, method, settled) {
  counted <- years$returns[!is.na(years$returns)]
  sampled <- returns_methods[[method]]$posterior
  check <- check %||% NA_real_
  unsolved <- all(is.na(broods$estimate)) && is.na(check)
  status <- first_status(
    no_catch = length(counted) > 0 && all(counted == 0),
    too_few = unsolved || (sampled && length(counted) < 5),
    not_converged = sampled && check > max(1.1, settled),
    ill_conditioned = is_banded(method) && check > 100,
    negative = "negative" %in% broods$note
  )
  new_diagnostics(
    method, status, length(counted),
    condition = if (is_banded(method)) check else NA_real_,
    r_hat = if (sampled) check else NA_real_
  )[-1]
}
