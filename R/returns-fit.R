# Handing rivers to C, and building the fit from what comes back. Beyond what
# every fit has, it keeps the user's `years` and fish `aged`, the `cells` of
# fish by brood and age, the `forecasts` for missing or failed years and those
# to come, and each river's `synchrony` with its region. Its fitted values are
# in order of year, so `data_rows` stands in for `input_rows`.

# See `returns_priors` in src/returns/returns.h. `share_sd` is for shares that
# the user gave, that are only a start taken from the fish aged, or that are
# another river's. The scatter is what inst/bench/returns-field.R learns from
# real rivers. A fit keeps its own.
returns_priors <- list(
  share_sd = c(given = 0.2, aged = 1, guessed = 1), scatter_sd = 0.57,
  main_scatter = 0.63, scatter_dof = 3, least_scatter = 0.125,
  innovation_sd = 0.3, innovation_dof = 2, has_patterns = TRUE,
  least_thinning = 8L, most_thinning = 32L, settled = 1.1
)

# What a fit from before 0.3.0 used, but did not record.
earlier_priors <- list(
  scatter_dof = 5, least_scatter = 0, innovation_sd = 0.5, innovation_dof = 4,
  has_patterns = FALSE, least_thinning = 3L, settled = 1.05
)

# The worst R-hat of hundreds of broods often passes 1.1 by chance.
large_region <- list(rivers = 8, settled = 1.2)

# A sweep of many rivers takes long, and they leave less in doubt, so their
# chains start shorter.
region_priors <- function(settings, rivers) {
  priors <- utils::modifyList(earlier_priors, settings$priors)
  priors$share_sd <- priors$share_sd[[settings$share_source]]
  if (rivers >= large_region$rivers) {
    priors$settled <- large_region$settled
  }
  shorter <- as.integer(round(priors$least_thinning / sqrt(rivers)))
  replace(priors, "least_thinning", max(3L, shorter))
}

# What C needs for the rivers numbered `members`, each of which has a return. A
# river that is fitted alone is a region of one.
lay_out_region <- function(x, members) {
  shares <- river_shares(x, filter_rows(x$aged, x$aged$group %in% members))
  years <- filter_rows(x$years, x$years$group %in% members)
  first <- min(years$year[!is.na(years$returns)])
  priors <- region_priors(x$settings, length(members))
  rivers <- lapply(members, function(group) {
    c(lay_out_river(group, x, shares, first), priors["settled"])
  })
  c(priors, list(
    rivers = rivers, level = x$level,
    solver = if (is_banded(x$method)) "banded" else x$method
  ))
}

# The same for one river, with the labels of its `year`, `age` and `brood`.
lay_out_river <- function(group, x, shares, first_year) {
  rows <- filter_rows(x$years, x$years$group == group)
  counted <- rows$year[!is.na(rows$returns)]
  year <- as.double(seq(min(counted), max(counted)))
  returns <- rows$returns[match(year, rows$year)]
  check_no_gap(year[is.na(returns)], x, group)
  age <- as.double(colnames(shares))
  brood <- seq(min(year) - max(age), max(year) - min(age))
  samples <- matrix(0, length(age), length(year))
  aged <- filter_rows(x$aged, x$aged$group == group & x$aged$age %in% age)
  samples[cbind(match(aged$age, age), match(aged$year, year))] <- aged$fish
  main <- which.max(colMeans(shares))
  horizon <- x$settings$horizon %||% 1L
  river <- list(
    year = year, age = age, brood = brood, years = length(year),
    ages = length(age), main_age = main - 1L, returns = returns, aged = samples,
    shares = t(shares_by_brood(shares, brood, year - age[main])),
    released = release_sizes(rows, brood, horizon), horizon = horizon,
    first_year = as.integer(year[1] - first_year),
    borrows_shares = is.null(x$settings$shares) || nrow(aged) > 0 ||
      x$settings$share_source == "guessed"
  )
  river$outside <- outside_fish(x$settings$outside, river)
  river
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

# The log release of each brood and of `horizon` more, less their mean up to the
# first of those. A brood with none known takes its neighbours', and a year with
# no release still has some wild fish.
release_sizes <- function(rows, brood, horizon) {
  centred_on <- seq_len(length(brood) + 1)
  brood <- c(brood, max(brood) + seq_len(horizon))
  known <- which(!is.na(rows$released))
  released <- rows$released[known]
  if (length(unique(released)) < 2) {
    return(numeric(length(brood)))
  }
  size <- log(pmax(released, mean(released) / 20))
  size <- stats::approx(rows$year[known], size, brood, rule = 2)$y
  size - mean(size[centred_on])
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

# For each region, a result for each of its rivers.
solve_regions <- function(regions, method) {
  solve <- function() .Call(C_returns_fit, regions)
  if (returns_methods[[method]]$posterior) with_chain_seed(solve()) else solve()
}

# Whether each river has a return. The model needs one above zero.
is_solvable <- function(x) {
  returns <- x$years$returns
  sampled <- returns_methods[[x$method]]$posterior
  none <- is.na(returns) | (sampled & returns == 0)
  tabulate(x$years$group[!none], nrow(x$groups)) > 0
}

# The tables of each river. Those picked out of a region are still fitted with
# their neighbours.
estimate_rivers <- function(x) {
  all <- with_neighbours(x)
  wanted <- river_numbers(x)
  region <- region_numbers(all)
  solved <- which(is_solvable(all) & region %in% region[wanted])
  members <- unname(split(solved, region[solved]))
  regions <- lapply(members, lay_out_region, x = all)
  at <- match(wanted, unlist(members))
  each <- function(lists) c(list(), unlist(lists, recursive = FALSE))[at]
  Map(
    river_tables, seq_along(wanted), each(lapply(regions, `[[`, "rivers")),
    each(solve_regions(regions, x$method)), list(x)
  )
}

new_returns_fit <- function(x) {
  rivers <- estimate_rivers(x)
  table <- function(name) bind_rows(lapply(rivers, `[[`, name))
  new_fit(
    "returns", x$method, x$level, x$groups, x$settings,
    estimates = table("estimates"), covariance = NULL,
    diagnostics = table("diagnostics"), observations = table("observations"),
    input_rows = NULL, years = x$years, aged = x$aged, cells = table("cells"),
    forecasts = table("forecasts"), synchrony = table("synchrony")
  )
}

returns_limits <- function(fit, level, type) {
  rivers <- estimate_rivers(replace(fit, "level", level))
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
