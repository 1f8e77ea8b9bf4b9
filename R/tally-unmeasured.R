# Fish that were counted but not measured. Crews often measure only the first
# few dozen of a pass, so as a class of their own these would seem never to
# decline.

# The `row` of `fish`, the `class` and the `count` of each new row, once every
# row whose `class` is NA has been split among the classes.
share_unmeasured <- function(fish, class) {
  real <- !is.na(fish$kind) & fish$count > 0
  measured <- which(real & !is.na(class))
  waiting <- which(real & is.na(class) & fish$kind %in% fish$kind[measured])
  if (length(waiting) == 0) {
    return(list(row = seq_along(class), class = class, count = fish$count))
  }
  # The nearest measured fish of the species: of that pass, that site, or any.
  scopes <- lapply(list(fish$at, fish$site, 0), paste, fish$kind)
  donors <- lapply(scopes, function(scope) split(measured, scope[measured]))
  # Marked fish are shared apart from the others, so that each class has its
  # own.
  keys <- Filter(length, fish[c("kind", "at", "recaptured")])
  sets <- find_groups(take_rows(keys, waiting), names(keys), length(waiting))
  shared <- Map(function(rows, turn) {
    found <- Map(function(sets, scope) sets[[scope[rows[1]]]], donors, scopes)
    from <- Find(Negate(is.null), found)
    sizes <- sum_by(fish$count[from], class[from], max(class[from]))
    split_counts(rows, fish$count[rows], sizes, turn)
  }, split(waiting, sets$index), seq_len(max(sets$index)))
  inform_saiho(
    sprintf(
      "Fish with no length are shared among the classes: %s in all.",
      format_number(sum(fish$count[waiting]))
    ),
    "They follow the measured fish of their species, pass and site.",
    "If crews chose which fish to measure, give `unmeasured = \"keep\"`."
  )
  others <- setdiff(seq_along(class), waiting)
  kept <- list(row = others, class = class[others], count = fish$count[others])
  bind_rows(c(list(kept), shared))
}

# Lays the `counts` of some `rows` end to end, and cuts that line in proportion
# to the `sizes` of the classes. Whole fish stay whole, and none is lost. The
# point at which a cut is rounded up moves on at each `turn`, by the golden
# ratio, so that the odd fish do not always go to one class.
split_counts <- function(rows, counts, sizes, turn) {
  ends <- cumsum(counts)
  cuts <- sum(counts) * cumsum(sizes) / sum(sizes)
  offset <- (turn * (sqrt(5) - 1) / 2) %% 1
  cuts <- if (all(is_whole(counts))) floor(cuts + offset) else cuts
  cuts <- pmin(cuts, max(ends))
  edges <- sort(unique(c(0, ends, cuts)))
  starts <- utils::head(edges, -1)
  list(
    row = rows[findInterval(starts, ends) + 1],
    class = pmin(length(cuts), findInterval(starts, cuts) + 1),
    count = diff(edges)
  )
}

# For a fit whose groups may come from a tally that kept them apart.
describe_unmeasured <- function(keys) {
  apart <- .subset2(keys, "class") %in% "unmeasured"
  kinds <- if (any(apart)) labels_by(keys, setdiff(names(keys), "class"))
  if (any(kinds[apart] %in% kinds[!apart])) {
    paste(
      "The class \"unmeasured\" is fitted as if it were a size. If crews",
      "measured only the first fish, its catches do not fall as the stock",
      "does, and N can be far out. `tally_catches()` can share those fish",
      "among the classes."
    )
  }
}
