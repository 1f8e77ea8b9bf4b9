# The density of a total. Series that share a site, such as its species, share
# its area too, which must be counted once.

total_densities <- function(totals, area) {
  rows <- filter_rows(totals, totals$term == "N")
  rows$term[] <- "density"
  numbers <- c("estimate", "std.error", "conf.low", "conf.high")
  rows[numbers] <- lapply(rows[numbers], `/`, area)
  rows
}

# R would put a column of numbers and densities in scientific notation.
#' @export
print.saiho_total <- function(x, digits = 4, ...) {
  warn_of_dots(...)
  writeLines(format_data_frame(x, digits))
  invisible(x)
}

# The area of each `set` of series. `quosure` is the user's `sites`.
total_areas <- function(fit, quosure, set) {
  columns <- group_columns(fit)
  area <- fit$measures$area
  names <- check_total_by(quosure, columns, "sites")
  if (is.null(by_names(quosure, columns))) {
    names <- guess_sites(fit$groups, area)
  }
  site <- find_groups(columns, names, length(area))
  check_elements(
    area != area[match(site$index, site$index)], area, "area",
    "must be the same throughout each of `sites`",
    function(i) in_groups(place("a series", i), fit$groups, i)
  )
  once <- !duplicated(cbind(set, site$index))
  sum_by(area[once], set[once], max(set))
}

# A `by` column describes the fish if it is named so. Any other is taken to tell
# sites or visits apart, with a warning if neither its name nor the areas show
# it.
guess_sites <- function(keys, area) {
  index <- function(names) find_groups(keys, names, length(area))$index
  fixes_area <- function(site) identical(area, area[match(site, site)])
  named <- function(...) names(keys)[is_word(as_utf8(names(keys)), ...)]
  sites <- setdiff(names(keys), named("fish_name"))
  if (fixes_area(index(sites))) {
    doubtful <- Filter(function(name) {
      without <- index(setdiff(sites, name))
      max(without) < max(index(sites)) && fixes_area(without)
    }, setdiff(sites, named("place_name", "date_name", "year_name")))
  } else {
    doubtful <- setdiff(names(keys), sites)
    sites <- names(keys)
  }
  if (length(doubtful) > 0) {
    warn_saiho(
      sprintf(
        "For the density, each value of %s is taken to have water of its own.",
        list_of(quoted(doubtful))
      ),
      "If they share it, its area is counted more than once.",
      "Give each site one area, and name its columns in `sites`."
    )
  }
  sites
}
