#' How the paper's solution depends on its guesses
#'
#' `"gauss"` and `"two_age"` rest on the age shares, and on a guess at how much
#' of the last year's return belongs to the broods solved for. This shows what
#' each does to the answer. `plot(fit, type = "inverse")` and `type = "lines"`
#' draw the first two.
#'
#' The paper warns against turning these knobs until the negative broods go
#' away: that only makes the books balance.
#'
#' @param fit A fit from [fit_returns()] by `"gauss"` or `"two_age"`.
#' @param groups Which river, if the fit has several: its label.
#' @return A list of class `saiho_sensitivity`:
#' * `inverse`: the inverse matrix, broods by years. It is the fish that each
#'   brood gains for one more in a year's corrected return.
#' * `lines`: each brood as `intercept + slope * share`, where `share`, from 0
#'   to 1, is the part of the last return that belongs to the broods solved for.
#'   This is the paper's equation 13, whose theta is that part in fish.
#' * `feasible`: the range of that share over which no brood is negative, or two
#'   `NA` if there is none.
#' * `shares`: broods by ages. It is the change in each brood when 0.01 of every
#'   brood moves from the main age to that age.
#' @inherit fit_returns references
#' @examples
#' fit <- suppressWarnings(fit_returns(
#'   returns, year, c("3" = 0.39, "4" = 0.61),
#'   data = saiho_data("otsuchi"), method = "two_age"
#' ))
#' return_sensitivity(fit)
#' @export
return_sensitivity <- function(fit, groups = NULL) {
  fit <- pick_groups(check_fit(fit), groups)
  if (!inherits(fit, "saiho_returns") || !is_banded(fit$method)) {
    abort_unsupported(
      "This needs a fit of returns by \"gauss\" or \"two_age\"."
    )
  }
  if (group_count(fit) > 1) {
    abort_usage("This fit has several rivers. Choose one with `groups`.")
  }
  if (all(is.na(fit$estimates$estimate))) {
    abort_unsupported("This river's equations have no solution.")
  }
  region <- lay_out_region(fit, 1)
  river <- region$rivers[[1]]
  solved <- estimates_of(fit, "returned")$brood
  solve <- function(river) {
    region$rivers <- list(river)
    result <- solve_regions(list(region), fit$method)[[1]][[1]]
    result$fish <- matrix(result$broods, 4)[1, river$brood %in% solved]
    result
  }
  usual <- solve(river)
  lines <- brood_lines(river, solved, solve)
  structure(class = "saiho_sensitivity", list(
    inverse = matrix(
      usual$inverse, river$years,
      dimnames = list(brood = solved, year = river$year)
    ),
    lines = lines, feasible = feasible_shares(lines),
    shares = share_effects(river, solved, solve, usual$fish)
  ))
}

brood_lines <- function(river, solved, solve) {
  at <- function(share) {
    river$outside[river$years] <- (1 - share) * river$returns[river$years]
    solve(river)$fish
  }
  intercept <- at(0)
  data.frame(brood = solved, intercept, slope = at(1) - intercept)
}

feasible_shares <- function(lines) {
  zero <- -lines$intercept / lines$slope
  range <- c(max(0, zero[lines$slope > 0]), min(1, zero[lines$slope < 0]))
  stuck <- any(lines$slope == 0 & lines$intercept < 0)
  if (stuck || range[1] > range[2]) c(NA_real_, NA_real_) else range
}

share_effects <- function(river, solved, solve, fish) {
  main <- river$main_age + 1
  others <- seq_len(river$ages)[-main]
  effects <- vapply(others, function(age) {
    moved <- river
    pair <- c(main, age)
    moved$shares[pair, ] <- river$shares[pair, ] + c(-0.01, 0.01)
    solve(moved)$fish - fish
  }, as.double(solved))
  matrix(
    effects, length(solved),
    dimnames = list(brood = solved, age = river$age[others])
  )
}

#' @export
print.saiho_sensitivity <- function(x, ...) {
  warn_of_dots(...)
  effects <- as.data.frame(x$shares)
  names(effects) <- sprintf("to age %s", colnames(x$shares))
  print_blocks(
    "Sensitivity of the broods",
    format_data_frame(cbind(x$lines, effects), 3),
    format_prose(c(
      paste(
        "A brood is intercept + slope * the share of the last return that",
        "these broods take.", describe_feasible(x$feasible)
      ),
      "The other columns are its change if 0.01 moves there from the main age.",
      sprintf(
        "One fish more in a year moves a brood by up to %s; see `$inverse`.",
        format_number(max(abs(x$inverse)))
      )
    ))
  )
  invisible(x)
}

describe_feasible <- function(range) {
  if (anyNA(range)) {
    return("No such share keeps every brood from being negative.")
  }
  sprintf("No brood is negative from %s.", format_interval(range[1], range[2]))
}
