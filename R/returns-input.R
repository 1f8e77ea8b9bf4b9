# Reading a river's years, its age shares and its fish aged.

# A longer span is a mistyped year.
most_years <- 300

# Returns the `table` of group, year, returns and released, in the user's order.
returns_input <- function(returns, year, released, data, by) {
  if (!is_plain_vector(returns)) {
    abort_argument("returns", "a vector with a value for each year", returns)
  }
  n <- length(returns)
  check_rows_of_data(n, data, by, "returns")
  groups <- find_groups(data, by, n)
  where <- in_row_of(groups)
  year <- known_amounts(check_length(year, "year", n, "returns"), "year", where)
  check_elements(!is_whole(year), year, "year", "must be whole years", where)
  check_elements(
    duplicated(cbind(groups$index, year)), year, "year",
    "must not repeat within a river", where
  )
  check_elements(
    year - stats::ave(year, groups$index, FUN = min) >= most_years, year,
    "year",
    sprintf("must lie within %d years of the first", most_years), where
  )
  check_one_era(year, where)
  released <- check_length(released %||% NA, "released", n, "returns", TRUE)
  list(keys = groups$keys, where = where, table = new_table(list(
    group = groups$index, year = round(year),
    returns = check_amounts(returns, "returns", where),
    released = check_amounts(released, "released", where)
  )))
}

# Heisei ended in its 31st year and Showa in its 64th, and the count began
# again.
check_one_era <- function(year, where) {
  years <- sort(unique(year))
  gap <- match(TRUE, diff(years) > 5)
  wraps <- max(years) %in% c(29:31, 62:64) && min(years) %in% 1:2 && !is.na(gap)
  refuse_rows(
    wraps & year <= years[gap], where, function(i, place) {
      sprintf(
        "`year` is %d in %s, which may come before year %d or begin a new era.",
        year[i], place, max(years)
      )
    },
    function(i) paste(year[i]),
    "Give Western years. If there is a real gap, give it rows with NA returns.",
    abort = abort_ambiguous
  )
}

# Fish aged -------------------------------------------------------------------

# `ages` may call its years what `data` does. `year` is that argument's quosure.
with_year_key <- function(ages, year) {
  name <- rlang::quo_get_expr(year)
  named <- is.symbol(name) || rlang::is_string(name)
  if (named && as.character(name) %in% colnames(ages)) {
    colnames(ages)[match(as.character(name), colnames(ages))] <- "year"
  }
  ages
}

# A row for each group, year and age in the years that were aged.
ages_input <- function(ages, rows, notation, in_region) {
  years <- rows$table
  if (is.null(ages)) {
    none <- double()
    return(
      new_table(list(group = integer(), year = none, age = none, fish = none))
    )
  }
  by <- intersect(names(rows$keys), names(ages))
  table <- if (length(by) > 0) ages[!names(ages) %in% by] else ages
  table <- as_age_table(table, "ages", "year", notation)
  row <- match_aged_rows(table, ages, rows)
  table <- within_returns(table, years$returns[row], in_region)
  sample <- rowSums(table, na.rm = TRUE)
  if (any(sample > 0 & is.na(years$returns[row]))) {
    inform_saiho("Fish aged in a year whose return is NA are not used.")
    sample[is.na(years$returns[row])] <- 0
  }
  if (anyNA(table[sample > 0, ])) {
    inform_saiho("In a year that was aged, a blank in `ages` is taken as 0.")
  }
  cells <- which(sample[row(table)] > 0)
  at <- row[row(table)[cells]]
  aged <- new_table(list(
    group = years$group[at], year = years$year[at],
    age = as.double(colnames(table))[col(table)[cells]],
    fish = replace(table, is.na(table), 0)[cells]
  ))
  take_rows(aged, order(aged$group, aged$year, aged$age))
}

# Numbers by age that were raised to the run, and then rounded, can add to a
# fish or two more than it. The model of a region also allows for errors in the
# counts, and a few more fish can be found than a tiny run was thought to have.
within_returns <- function(table, returns, in_region) {
  sample <- rowSums(table, na.rm = TRUE)
  check_elements(
    sample > 0 & sample < 1.1 & rowSums(!is_whole(table), na.rm = TRUE) > 0,
    sample, "ages", "must be numbers of fish, not shares", in_row_sum
  )
  excess <- sample * (1 - 1e-9) - returns
  check_elements(
    excess > max(if (in_region) 10 else 2, ncol(table) / 2), sample, "ages",
    "cannot add to more than the year's return", in_row_sum
  )
  over <- which(excess > 0)
  if (length(over) > 0) {
    inform_saiho(sprintf(
      "`ages` just pass the return in row %s, and are scaled down to it.",
      list_of(over)
    ))
    table[over, ] <- table[over, ] * (returns / sample)[over]
  }
  table
}

# The row of `returns` that each row of the `table`, made from `ages`, is for.
match_aged_rows <- function(table, ages, rows) {
  years <- rows$table
  group <- if (nrow(rows$keys) == 1) {
    1L
  } else if (all(names(rows$keys) %in% names(ages))) {
    match_groups(list(groups = rows$keys), ages, "ages")
  }
  named <- text_to_number(rownames(table))
  row <- match(paste(group, named), year_key(years))
  # Row names can be mere row numbers, left over from a subset.
  keyed <- length(group) > 0 && length(named) > 0 &&
    ("year" %in% colnames(ages) || !anyNA(row))
  if (keyed) {
    check_elements(
      is.na(row) | duplicated(row), named, "ages",
      "must name years of `year`, each once", in_row
    )
    return(row)
  }
  in_step <- !"year" %in% colnames(ages) || identical(named, years$year)
  if (nrow(table) != nrow(years) || !in_step) {
    abort_usage(
      sprintf(
        "`ages` must have the %d rows of `returns`, in order.", nrow(years)
      ),
      "Otherwise give it a column `year`, and any `by` columns."
    )
  }
  seq_len(nrow(years))
}

# Shares ----------------------------------------------------------------------

# The means of Akamine, Nose and Shimizu's Table 1.
otsuchi_shares <- c("2" = 0.058, "3" = 0.343, "4" = 0.536, "5" = 0.063)

# Returns the `shares`, as a matrix with one row or a row for each brood, or
# NULL if they are to come from the fish aged, and their `share_source`.
shares_input <- function(shares, aged, method, notation) {
  if (returns_methods[[method]]$needs_ages && nrow(aged) == 0) {
    abort_usage("Method \"composition\" needs `ages`, the fish aged each year.")
  }
  if (is.null(shares) && nrow(aged) > 0) {
    return(list(shares = NULL, share_source = "aged"))
  }
  source <- if (is.null(shares)) "guessed" else "given"
  if (is.null(shares)) {
    inform_saiho(
      "With no `age_shares`, those of the Otsuchi River's chum are used.",
      "They are 5.8%, 34.3%, 53.6% and 6.3%, at ages 2 to 5."
    )
    shares <- otsuchi_shares
  }
  shares <- rescale_shares(as_share_table(shares, method, notation))
  list(shares = shares, share_source = source)
}

as_share_table <- function(shares, method, notation) {
  if (length(dim(shares)) < 2 && is.atomic(shares)) {
    shares <- matrix(shares, 1, dimnames = list(NULL, names(shares)))
  }
  shares <- as_age_table(shares, "age_shares", "brood", notation)
  if (nrow(shares) > 1 && (!is_banded(method) || is.null(rownames(shares)))) {
    abort_unsupported(
      "Shares for each brood are only for \"gauss\" and \"two_age\".",
      "They need a column `brood`, or the broods' years for row names."
    )
  }
  shares
}

rescale_shares <- function(shares) {
  sums <- rowSums(shares)
  whole <- if (isTRUE(all(sums > 50))) 100 else 1
  check_elements(
    is.na(sums) | abs(sums / whole - 1) > 0.05 + 1e-12, sums, "age_shares",
    "must add to 1, or to 100", function(i) {
      if (nrow(shares) > 1) in_row_sum(i) else "their sum"
    }
  )
  if (any(abs(sums - 1) > 1e-9)) {
    worst <- sums[which.max(abs(sums - 1))]
    inform_saiho(sprintf(
      "`age_shares` add to %s, and are rescaled to 1.", format_number(worst, 5)
    ))
  }
  shares / sums
}

check_outside <- function(outside, method) {
  if (is.null(outside)) {
    return(NULL)
  }
  years <- text_to_number(names(outside))
  if (!is_banded(method) || length(years) == 0 || anyNA(years) ||
    anyDuplicated(years)) {
    wanted <- "fish named by year, once, for method \"gauss\" or \"two_age\""
    abort_argument("outside", wanted, outside)
  }
  where <- function(i) place(paste("year", years[i]), i)
  stats::setNames(known_amounts(outside, "outside", where), years)
}
