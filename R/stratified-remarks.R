# Saying how a trap's counts were read, where the user might have meant
# something else. `input` is from stratified_input().

mention_trap_input <- function(input) {
  remarks <- c(
    describe_added_strata(input), describe_uneven_strata(input),
    describe_empty_strata(input), describe_unknown_recaptures(input),
    describe_early_recaptures(input)
  )
  if (length(remarks) > 0) {
    inform_saiho(remarks[1], remarks[-1])
  }
}

# Such as "12 (year 2020) and 15 (year 2021)".
list_strata <- function(input, rows) {
  strata <- take_rows(input$strata, rows)
  time <- format_time(list(settings = input["dated"]), strata$time)
  list_of(paste0(time, in_group(input$keys, strata$group)), most = 5)
}

describe_added_strata <- function(input) {
  added <- which(is.na(input$strata$row))
  if (length(added) > 0) {
    paste(
      sprintf("`time` skips %s,", list_strata(input, added)),
      "so the trap is taken not to have run then. If the row before covers",
      "that time too, leave `time` out."
    )
  }
}

describe_uneven_strata <- function(input) {
  strata <- input$strata
  usual <- stats::ave(strata$duration, strata$group, FUN = stats::median)
  long <- which(strata$duration >= 1.5 * usual)
  if (length(long) > 0) {
    paste(
      "The times are unevenly spaced, so each stratum is taken to last until",
      sprintf("the next. Those from %s are long.", list_strata(input, long)),
      "If the trap was stopped for a part of them, give `fished`."
    )
  }
}

# Between two catches of this many fish, a zero is more likely a stopped trap.
least_large_catch <- 20

describe_empty_strata <- function(input) {
  strata <- filter_rows(input$strata, input$strata$fished > 0)
  runs <- rle(paste(strata$group, strata$caught == 0))$lengths
  last <- rep(cumsum(runs), runs)
  is_large <- function(i) {
    i <- replace(i, i == 0, NA)
    strata$caught[i] >= least_large_catch & strata$group[i] == strata$group
  }
  empty <- strata$caught == 0 & is_large(last + 1) &
    is_large(last - rep(runs, runs))
  if (any(empty, na.rm = TRUE)) {
    paste(
      sprintf(
        "Nothing was caught at %s, between large catches.",
        list_strata(input, which(input$strata$fished > 0)[which(empty)])
      ),
      "If the trap did not run then, give `caught` as NA."
    )
  }
}

describe_unknown_recaptures <- function(input) {
  unknown <- input$releases$stratum[is.na(input$releases$recaptured)]
  unknown <- unknown[input$strata$running[unknown] > 0]
  if (length(unknown) > 0) {
    paste(
      sprintf("The marks of %s are left out,", list_strata(input, unknown)),
      "because their recaptures are blank. If none came back, write 0."
    )
  }
}

describe_early_recaptures <- function(input) {
  cells <- input$cells
  early <- cells$stratum < input$releases$stratum[cells$release]
  if (any(early)) {
    paste(
      sprintf(
        "%s of the recaptures lie below the diagonal,",
        format_percent(sum(cells$count[early]) / sum(cells$count))
      ),
      "so the columns are taken to begin later than the rows. Check that each",
      "row is a release, and each column a stratum of recapture."
    )
  }
}
