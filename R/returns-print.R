# How print() and summary() show a fit of returns.

returns_title <- function(fit) {
  paste("Returns by brood, by", method_of(fit)$title)
}

returns_outline <- function(fit) {
  uses_ages <- method_of(fit)$uses_ages || is.null(fit$settings$shares)
  aged <- nrow(unique(fit$aged[c("group", "year")]))
  paste0(
    groups_prefix(fit),
    count_of(nobs(fit), "year"), " of returns, ",
    format_number(sum(fit$observations$returns)), " fish.",
    if (aged > 0) {
      sprintf(
        " Aged%s: %s.", if (uses_ages) "" else ", but unused",
        count_of(aged, "year")
      )
    }
  )
}

# The latest broods matter most, and so many fit on a screen.
most_broods_shown <- 25

format_broods <- function(fit) {
  terms <- intersect(c("returned", "rate"), fit$estimates$term)
  rows <- estimates_of(fit, "returned")
  if (nrow(rows) == 0) {
    return(NULL)
  }
  # The model works in logs, so gives a trace of a fish for none.
  parts <- c("estimate", "conf.low", "conf.high")
  none <- all(is_whole(fit$observations$returns)) & abs(rows[parts]) < 0.5
  columns <- lapply(terms, function(term) {
    numbers <- estimates_of(fit, term)[parts]
    numbers <- numbers * (if (term == "rate") 100 else 1) * !none
    limits <- format_interval(numbers$conf.low, numbers$conf.high)
    text <- list(
      dash_for_na(numbers$estimate),
      replace(limits, is.na(numbers$conf.low), "")
    )
    names(text) <- c(
      sub("rate", "rate, %", term), paste(format_level(fit$level), "interval")
    )
    if (all(is.na(rows$conf.low))) text[1] else text
  })
  keys <- format_keys(with_keys(fit, rows[c("group", "brood")]))
  columns <- c(keys, unlist(columns, recursive = FALSE), list(rows$note))
  latest <- stats::ave(rows$brood, rows$group, FUN = max)
  shown <- latest - rows$brood < most_broods_shown
  c(
    format_table(
      lapply(columns, `[`, shown), c(seq_along(keys), length(columns))
    ),
    if (!all(shown)) {
      sprintf("`tidy()` has %s too.", count_of(sum(!shown), "earlier brood"))
    }
  )
}

returns_reading <- function(fit) {
  if (is.na(method_of(fit)$interval)) {
    return("This method has no intervals. The default method gives them.")
  }
  c(
    if ("incomplete" %in% fit$estimates$note) method_of(fit)$if_incomplete,
    describe_synchrony(fit), describe_borrowing(fit)
  )
}

returns_verdict <- function(fit) {
  rows <- estimates_of(fit, "returned")
  switch(fit$diagnostics$status,
    no_catch = "No fish returned.",
    too_few = "Too few years were counted, or aged, to say much of any brood.",
    not_converged = paste(
      "The chains disagree, so the estimates are unsure. Check the ages, and",
      "look for a year that was miscounted."
    ),
    ill_conditioned = sprintf(
      paste(
        "The equations are ill-conditioned: an error in the data can grow %s",
        "times. That happens when two ages have nearly equal shares. Use the",
        "default method."
      ),
      format_number(fit$diagnostics$condition)
    ),
    negative = sprintf(
      paste(
        "Negative broods are shown as computed (%s). Shares vary between",
        "broods, and this method amplifies that. The default method keeps",
        "them positive."
      ),
      list_of(rows$brood[rows$note == "negative"])
    )
  )
}

returns_cautions <- function(fit) {
  counted <- year_key(fit$forecasts) %in% year_key(fit$observations)
  failed <- filter_rows(fit$forecasts, counted)
  step <- diff(fit$observations$year)[!starts_run(fit$observations$group)[-1]]
  unaged <- sum(lacks_ages(fit))
  c(
    if (any(counted)) {
      sprintf(
        "Taken as a failure of the year, and not of its broods: %s.",
        list_years(fit, failed)
      )
    },
    describe_dips(fit),
    if (any(step > 10)) {
      sprintf("There is a gap of %d years. Is a year mistyped?", max(step) - 1)
    },
    if (is.null(fit$settings$shares) && unaged > 0) {
      sprintf(
        "With no fish aged and no `age_shares`, %s the others' shares.",
        count_of(unaged, "river takes", "rivers take")
      )
    },
    region_cautions(fit), describe_high_rate(fit)
  )
}

# Several broods share each year, so they would all have to fail at once. The
# model of a river alone can explain that only by letting every brood vary
# wildly.
describe_dips <- function(fit) {
  if (!method_of(fit)$posterior || length(unique(fit$cells$age)) < 2) {
    return(NULL)
  }
  years <- fit$observations
  most <- function(offsets) {
    near <- lapply(offsets, function(offset) {
      years$returns[match(year_key(years, offset), year_key(years))]
    })
    do.call(pmax, c(near, na.rm = TRUE))
  }
  dips <- which(
    years$returns < pmin(most(-2:-1), most(1:2)) / 20 &
      !year_key(years) %in% year_key(fit$forecasts) &
      !years$group %in% fit$synchrony$group
  )
  if (length(dips) > 0) {
    sprintf(
      paste(
        "The return is under a twentieth of those around it in %s. That",
        "widens every interval, and can distort the broods nearby. Give NA for",
        "a year that was not counted in full."
      ),
      list_years(fit, take_rows(years, dips))
    )
  }
}

list_years <- function(fit, rows) {
  list_of(paste0("year ", rows$year, in_group(fit$groups, rows$group)))
}

year_key <- function(table, offset = 0) {
  paste(table$group, table$year + offset)
}

describe_high_rate <- function(fit) {
  if (any(estimates_of(fit, "rate")$estimate > 1, na.rm = TRUE)) {
    "A return rate is above 100%. Is `released` in thousands?"
  }
}

# Equation 5, for the broods whose every age is known.
returns_details <- function(fit) {
  cells <- fit$cells
  in_brood <- function(x, f) stats::ave(x, cells$group, cells$brood, FUN = f)
  ages <- stats::ave(
    cells$age, cells$group, FUN = function(x) length(unique(x))
  )
  total <- in_brood(cells$fish, sum)
  cells$share <- cells$fish / total
  complete <- in_brood(cells$fish, length) == ages & total > 0
  details <- list(
    fish = with_keys(fit, fit$cells),
    shares = with_keys(
      fit, filter_rows(cells[c("group", "brood", "age", "share")], complete)
    )
  )
  if (NROW(fit$synchrony) > 0) {
    details$synchrony <- with_keys(fit, fit$synchrony)
  }
  details
}

returns_working <- function(summary, shown) {
  shares <- returns_details(first_groups(shown, 1))$shares
  if (nrow(shares) == 0) {
    return(list())
  }
  by_age <- split(shares$share, shares$age)
  table <- data.frame(
    age = names(by_age), mean = vapply(by_age, mean, 0),
    least = vapply(by_age, min, 0), most = vapply(by_age, max, 0)
  )
  title <- paste0("Shares of the complete broods", in_group(shown$groups, 1))
  list(
    c(title, format_data_frame(table, 3)),
    if (!is.null(summary$synchrony)) {
      c("Synchrony with the region", format_data_frame(summary$synchrony, 2))
    }
  )
}
