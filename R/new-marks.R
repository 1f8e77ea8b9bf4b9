# A common slip in marking data: giving as `released` only the fish newly
# marked.

# For each group, whether its releases are just its unmarked catches. `samples`
# are in order, and a group's last release does not matter.
releases_only_new <- function(samples, groups) {
  used <- filter_rows(samples, !ends_run(samples$group))
  any_in_group <- function(holds) tabulate(used$group[holds], groups) > 0
  any_in_group(used$recaptured > 0) &
    !any_in_group(used$released != used$caught - used$recaptured)
}

describe_new_marks <- function(only_new, keys) {
  if (any(only_new)) {
    labels <- group_labels(take_rows(keys, which(only_new)), in_full = TRUE)
    paste0(
      "`released` is exactly the unmarked catch",
      if (length(keys) > 0) sprintf(" (%s)", list_of(labels, most = 4)),
      ", which says that every recaptured fish was kept. If they were let go, ",
      "count them in `released` too."
    )
  }
}
