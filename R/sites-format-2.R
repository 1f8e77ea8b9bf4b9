# Fits by fit_depletion_sites() that were stored in format 2.
#
# That model had no distribution of abundance. Its fits keep their estimates and
# limits, and 512 draws of the shared parameters after their mode. Limits at
# other levels, and those of totals, come from the draws here, under that same
# model.

# Its parameters ran: the random effects, the deviations of the later falls, the
# log ratio, the fixed effects, and the log standard deviation between series.
sites_from_format_2 <- function(fit) {
  old <- fit$settings
  model <- old$model
  all <- t(old$draws)
  ratio <- ncol(all) - model$fixed - 1
  fixed <- all[, ratio + seq_len(model$fixed), drop = FALSE]
  coefficients <- tcrossprod(fixed, old$basis)
  sd <- cbind(exp(all[, ncol(all)]), rep(1, nrow(all)) %o% old$sd)
  colnames(sd) <- sprintf("sd(%s)", c("series", names(old$sd)))
  factor <- rep(seq_along(model$levels), model$levels)
  random <- lapply(seq_along(model$levels), function(k) {
    own <- all[, which(factor == k), drop = FALSE]
    list(draws = own[-1, , drop = FALSE], mode = own[1, ])
  })
  fit$settings$draws <- list(
    coefficients = coefficients[-1, , drop = FALSE], log_ratio = all[-1, ratio],
    sd = sd[-1, , drop = FALSE], random = random, all = all[-1, ],
    modes = unname(c(coefficients[1, ], all[1, ratio], sd[1, ]))
  )
  fit$settings$variables <- old$covariates
  fit$settings$format_2_model <- TRUE
  fit$sites$known <- model$marked + unmarked_totals(model)
  fit$sites$source[model$passes == 0] <- NA
  fit
}

# Its estimates were modes, and the variances of random intercepts had no
# limits.
with_modes <- function(rows, fit) {
  rows$estimate <- fit$settings$draws$modes
  fixed <- seq_len(nrow(rows)) > nrow(rows) - length(fit$settings$factors)
  rows[3:5] <- lapply(rows[3:5], replace, fixed, NA)
  rows
}

logits_at_mode <- function(fit, x, newdata) {
  draws <- fit$settings$draws
  modes <- draws$modes[seq_len(ncol(x))]
  effects <- Map(function(factor, effect) {
    level <- known_level(factor, newdata)
    replace(effect$mode[level], is.na(level), 0)
  }, fit$settings$factors, draws$random)
  as.vector(Reduce(`+`, effects, x %*% replace(modes, is.na(modes), 0)))
}

# An exact upper limit would add one fish to the catch, and a lower one none.
# Half a fish was added to each series, or shared among the `members` of a
# total.
format_2_series_draws <- function(fit, members) {
  model <- fit$settings$model
  rows <- split(
    seq_along(model$effort),
    factor(rep(seq_along(model$passes), model$passes), seq_along(model$passes))
  )
  series <- Map(
    format_2_draws_of, rows, model$marked, members, list(fit$settings)
  )
  lapply(c(missed = "missed", p = "p"), function(name) {
    vapply(series, `[[`, fit$settings$draws$log_ratio, name, USE.NAMES = FALSE)
  })
}

# Each draw picks the series' own effect from a grid, by its posterior.
format_2_draws_of <- function(rows, marked, members, settings) {
  model <- settings$model
  grid <- seq(-4, 4, 0.125)
  own <- settings$draws$sd[, 1] %o% grid
  caught <- sum(model$unmarked[rows])
  weight <- format_2_weight(model$unmarked[rows[1]], caught, model$p_ratio)
  left <- first <- own * 0 + 1
  density <- rep(-grid^2 / 2, each = nrow(own))
  for (pass in seq_along(rows)) {
    chance <- format_2_chance(settings, rows[pass], pass, own)
    fish <- weight * model$unmarked[rows[pass]] + model$recaptured[rows[pass]]
    density <- density + fish * log(left * chance)
    first <- if (pass == 1) chance else first
    left <- left * (1 - chance)
  }
  density <- density + (marked - sum(model$recaptured[rows])) * log(left) -
    weight * caught * log(pmax(1e-12, 1 - left))
  # Gumbel's trick: the largest of these is a draw from the density.
  picked <- max.col(density - log(stats::rexp(length(own))), "first")
  picked <- cbind(seq_along(picked), picked)
  taken <- pmax(1e-12, 1 - left[picked])
  size <- caught + (if (caught > 0) 0.5 else 1) / members
  list(missed = stats::rnbinom(nrow(own), size, taken) + 0, p = first[picked])
}

# share_weight() in C, with the scatter of later_scatter().
format_2_weight <- function(first, caught, p_ratio) {
  prior <- c(mean(log(p_ratio)), diff(log(p_ratio)) / 3.92)
  variance <- 0.4^2 * sum(prior^2) * (prior[2] > 0)
  if (caught > 0) 1 / (1 + variance * first * (1 - first / caught)) else 1
}

format_2_chance <- function(settings, row, pass, own) {
  model <- settings$model
  all <- settings$draws$all
  ratio <- ncol(all) - model$fixed - 1
  factors <- length(model$levels)
  effects <- 1 + model$effect[(row - 1) * factors + seq_len(factors)]
  later <- sum(model$levels) + seq_len(max(0, pass - 2))
  fixed <- all[, ratio + seq_len(model$fixed), drop = FALSE]
  logit <- fixed %*% model$design[, row]
  log_fall <- (pass > 1) * pass / 2 * all[, ratio] +
    rowSums(all[, later[later < ratio], drop = FALSE])
  logit <- own + drop(logit) + rowSums(all[, effects, drop = FALSE])
  full <- -expm1(model$effort[row] * stats::plogis(-logit, log.p = TRUE))
  pmin(full * exp(log_fall), 1 - 1e-9)
}
