# Handing rivers to C, and building the fit from what comes back. Beyond what
# every fit has, it keeps the user's `years` and fish `aged`, the `cells` of
# fish by brood and age, and the `forecasts` for missing or failed years and the
# next. Its fitted values are in order of year, so `data_rows` stands in for
# `input_rows`.

# See `returns_priors` in src/returns/returns.h. `share_sd` is for shares that
# the user gave, that are only a start taken from the fish aged, or that are
# another river's. The scatter is what inst/bench/returns-field.R learns from
# real rivers. A fit keeps its own.
returns_priors <- list(
  share_sd = c(given = 0.2, aged = 1, guessed = 1), scatter_sd = 0.57,
  main_scatter = 0.63, most_thinning = 48L
)

river_priors <- function(settings) {
  priors <- settings$priors
  priors$share_sd <- priors$share_sd[[settings$share_source]]
  priors
}

# What C needs for one river, and the labels of its `year`, `age` and `brood`.
# NULL if it has no return.
lay_out_river <- function(x, group, level = x$level) {
  rows <- filter_rows(x$years, x$years$group == group)
  counted <- rows$year[!is.na(rows$returns)]
  if (length(counted) == 0) {
    return(NULL)
  }
  year <- as.double(seq(min(counted), max(counted)))
  returns <- rows$returns[match(year, rows$year)]
  check_no_gap(year[is.na(returns)], x, group)
  aged <- filter_rows(x$aged, x$aged$group == group & x$aged$year %in% year)
  shares <- river_shares(x, aged)
  age <- as.double(colnames(shares))
  brood <- seq(min(year) - max(age), max(year) - min(age))
  samples <- matrix(0, length(age), length(year))
  aged <- filter_rows(aged, aged$age %in% age)
  samples[cbind(match(aged$age, age), match(aged$year, year))] <- aged$fish
  main <- which.max(colMeans(shares))
  river <- list(
    year = year, age = age, brood = brood, years = length(year),
    ages = length(age), main_age = main - 1L, returns = returns, aged = samples,
    shares = t(shares_by_brood(shares, brood, year - age[main])),
    released = release_sizes(rows, c(brood, max(brood) + 1)),
    solver = if (is_banded(x$method)) "banded" else x$method, level = level
  )
  river$outside <- outside_fish(x$settings$outside, river)
  c(river, river_priors(x$settings))
}

check_no_gap <- function(missing, x, group) {
  if (is_banded(x$method) && length(missing) > 0) {
    abort_unsupported(
      sprintf(
        "Method %s needs every year's return, but year %s has none%s.",
        quoted(x$method), list_of(missing), in_group(x$groups, group)
      ),
      "The default method can bridge a gap."
    )
  }
}

# A matrix with a column for every age from the youngest to the oldest.
river_shares <- function(x, aged) {
  method <- returns_methods[[x$method]]
  shares <- x$settings$shares
  if (is.null(shares) || method$needs_ages) {
    source <- if (nrow(aged) > 0) aged else x$settings$all_aged
    in_year <- stats::ave(source$fish, source$group, source$year, FUN = sum)
    # An age that a small sample missed must stay possible.
    unseen <- if (method$posterior) 1 / 2 else 0
    shares <- t(rowsum((source$fish + unseen) / in_year, source$age))
  }
  named <- as.double(colnames(shares))
  rare <- rank(-colMeans(shares), ties.method = "first") > method$most_ages
  shares[, rare] <- 0
  seen <- if (method$posterior) aged$age[aged$fish > 0]
  used <- c(named[colSums(shares) > 0], seen)
  ages <- seq(min(used), max(used))
  full <- matrix(
    0, nrow(shares), length(ages), dimnames = list(rownames(shares), ages)
  )
  full[, ages %in% named] <- shares[, match(ages, named, 0)]
  full / pmax(rowSums(full), 1e-300)
}

# Broods beyond those `solved` for take the mean shares, unless they were given.
shares_by_brood <- function(shares, brood, solved) {
  given <- if (nrow(shares) > 1) text_to_number(rownames(shares))
  absent <- setdiff(solved, given)
  if (nrow(shares) > 1 && length(absent) > 0) {
    abort_usage(
      sprintf("`age_shares` has no row for brood %s.", list_of(absent))
    )
  }
  with_mean <- rbind(shares, colMeans(shares))
  with_mean[match(brood, given, nrow(with_mean)), , drop = FALSE]
}

# The log release of each brood, less their mean. A brood with none known takes
# its neighbours', and a year with no release still has some wild fish.
release_sizes <- function(rows, brood) {
  known <- which(!is.na(rows$released))
  released <- rows$released[known]
  if (length(unique(released)) < 2) {
    return(numeric(length(brood)))
  }
  size <- log(pmax(released, mean(released) / 20))
  size <- stats::approx(rows$year[known], size, brood, rule = 2)$y
  size - mean(size)
}

outside_fish <- function(outside, river) {
  year <- text_to_number(names(outside))
  at <- match(year, river$year)
  older <- river$ages - 1 - river$main_age
  ends <- at <= older | at > river$years - river$main_age
  check_elements(
    is.na(at) | !ends | outside > river$returns[at], outside, "outside",
    "must be part of a return that broods beyond those solved for can reach",
    function(i) place(paste("year", year[i]), i)
  )
  replace(rep(NA_real_, river$years), at, outside)
}

solve_rivers <- function(rivers, method) {
  sampled <- returns_methods[[method]]$posterior
  solvable <- vapply(rivers, function(river) {
    !is.null(river) && (!sampled || any(river$returns > 0, na.rm = TRUE))
  }, TRUE)
  results <- vector("list", length(rivers))
  solve <- function() .Call(C_returns_fit, rivers[solvable])
  results[solvable] <- if (sampled) with_chain_seed(solve()) else solve()
  results
}

estimate_rivers <- function(x, level = x$level) {
  groups <- seq_len(nrow(x$groups))
  rivers <- lapply(groups, lay_out_river, x = x, level = level)
  Map(river_tables, groups, rivers, solve_rivers(rivers, x$method), list(x))
}

new_returns_fit <- function(x) {
  rivers <- estimate_rivers(x)
  table <- function(name) bind_rows(lapply(rivers, `[[`, name))
  new_fit(
    "returns", x$method, x$level, x$groups, x$settings,
    estimates = table("estimates"), covariance = NULL,
    diagnostics = table("diagnostics"), observations = table("observations"),
    input_rows = NULL, years = x$years, aged = x$aged, cells = table("cells"),
    forecasts = table("forecasts")
  )
}

returns_limits <- function(fit, level, type) {
  rivers <- estimate_rivers(fit, level)
  bind_rows(lapply(rivers, `[[`, "estimates"))
}

# The model of format 1 had less scatter, and chains of one length.
upgrade_returns <- function(fit) {
  if (fit$format == 1) {
    given <- !is.null(fit$settings$shares)
    fit$settings$share_source <- if (given) "given" else "aged"
    fit$settings$priors <- list(
      share_sd = c(given = 0.2, aged = 1), scatter_sd = 0.4, main_scatter = 1,
      most_thinning = 3L
    )
  }
  fit
}
