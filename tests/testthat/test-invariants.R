# For each family: random data for one site, with a `step` for each row, and how
# to fit it. Time or effort is multiplied by `unit`, which `rescale` then
# undoes.
families <- list(
  depletion = list(
    draw = function() data.frame(step = 1:4, n = rpois(4, 80 * 0.6^(1:4))),
    fit = function(data, by = NULL, unit = 1) {
      fit_depletion(n, unit * (2 + step %% 2), data, by, step)
    },
    rescale = c(N = 0, p = 1)
  ),
  extraction = list(
    draw = function() data.frame(n = rpois(1, 9)),
    fit = function(data, by = NULL) fit_extraction(n, 0.3, data = data, by = by)
  ),
  petersen = list(
    draw = function() data.frame(n = rpois(1, 5)),
    fit = function(data, by = NULL) fit_petersen(40, 50, n, data, by)
  ),
  schnabel = list(
    draw = function() data.frame(step = 1:4, n = 40, m = rpois(4, 3 * 0:3)),
    fit = function(data, by = NULL) {
      fit_schnabel(n, m, data = data, by = by, occasion = step)
    }
  ),
  jolly_seber = list(
    draw = function() {
      subset(expand.grid(tag = sample(1e6, 80), step = 1:5), runif(400) < 0.4)
    },
    fit = function(data, by = NULL) {
      fit_jolly_seber(recaptures_from_log(tag, step, data = data, by = by))
    }
  ),
  mortality = list(
    draw = function() data.frame(step = 1:5, n = rpois(5, 60 * 0.6^(1:5))),
    fit = function(data, by = NULL, unit = 1) {
      fit_mortality(n, to = unit * step, released = 500, data = data, by = by)
    },
    rescale = c(Z = 1, F = 1, M = 1)
  ),
  times = list(
    draw = function() data.frame(step = rexp(20, 0.1)),
    fit = function(data, by = NULL, unit = 1) {
      fit_mortality_times(unit * step, released = 90, data = data, by = by)
    },
    rescale = c(Z = 1, F = 1, M = 1)
  ),
  sightings = list(
    draw = function() data.frame(step = 1:5, n = rpois(5, 90 * 0.8^(1:5))),
    fit = function(data, by = NULL, unit = 1) {
      fit_sightings(n, unit * step, 300, data, by)
    },
    rescale = c(M = 1, alpha = 0)
  ),
  returns = list(
    draw = function() data.frame(step = 1:6, n = round(rlnorm(6, 7, 0.4))),
    fit = function(data, by = NULL) {
      fit_returns(n, step, c("3" = 0.4, "4" = 0.6), data = data, by = by)
    }
  )
)

numbers_of <- function(fit, ...) {
  as.matrix(tidy(fit, ...)[c("estimate", "std.error", "conf.low", "conf.high")])
}

side <- function(limits, j) {
  do.call(cbind, lapply(limits, function(x) x[, j]))
}

for (name in names(families)) {
  family <- families[[name]]
  fit <- function(...) suppressWarnings(family$fit(...), "saiho_warning")
  sites <- withr::with_seed(1, replicate(3, family$draw(), simplify = FALSE))

  test_that(paste(name, "fits groups in any order as it does each alone"), {
    withr::local_seed(2)
    all <- do.call(rbind, Map(cbind, sites, site = 1:3))
    together <- numbers_of(fit(all[sample(nrow(all)), ], "site"))
    apart <- do.call(rbind, lapply(lapply(sites, fit), numbers_of))
    expect_equal(together, apart, tolerance = 1e-7)
  })

  test_that(paste(name, "has intervals that nest around the estimate"), {
    for (found in lapply(sites, fit)) {
      limits <- lapply(
        c(0.99, 0.95, 0.5), confint, object = found, parm = names(coef(found))
      )
      ladder <- cbind(side(limits, 1), coef(found), side(rev(limits), 2))
      expect_gte(mean(!is.na(rowSums(ladder))), 1 / 2)
      expect_false(any(apply(ladder, 1, is.unsorted, na.rm = TRUE)))
    }
  })

  if (!is.null(family$rescale)) {
    test_that(paste(name, "is only rescaled by a change of unit"), {
      usual <- fit(sites[[1]])
      power <- family$rescale[names(coef(usual))]
      for (unit in c(1e-3, 365)) {
        rescaled <- numbers_of(fit(sites[[1]], unit = unit)) * unit^power
        expect_close(
          rescaled[!is.na(power), ], numbers_of(usual)[!is.na(power), ]
        )
      }
    })
  }
}
