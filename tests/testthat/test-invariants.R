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

test_that("no interval is a point while fish could have been missed", {
  withr::local_seed(3)
  exact <- rbind(c(90, 60, 40), c(9, 6, 4) / 10, c(12, 0, 0), c(12.5, 0, 0))
  removals <- rbind(exact, draw_removals(200, 300, 0.9, rep(1, 3)))
  halving <- data.frame(id = rep(1:2, each = 3), n = c(80, 40, 20, 2, 1, 0.5))
  fits <- quietly(c(
    lapply(c("chisq", "ml", "leslie", "delury"), function(method) {
      fit_depletion(removals, method = method, dispersion = "estimate")
    }),
    lapply(c("zippin", "carle_strub"), function(method) {
      fit_depletion(round(removals), method = method)
    }),
    lapply(c("chapman", "schumacher"), function(method) {
      fit_schnabel(c(50, 40, 20), c(0, 40, 20), method = method)
    }),
    lapply(c("ml", "regression"), function(method) {
      fit_mortality(
        n, released = 400, data = halving, by = id, method = method,
        dispersion = "estimate"
      )
    }),
    list(
      fit_depletion(
        c(70, 40, 20, 10), method = "schnute", dispersion = "estimate"
      ),
      fit_schnabel(c(20, 50, 40), c(0, 10, 24), method = "schumacher"),
      fit_petersen(c(50, 500), 50, 50), fit_extraction(c(0, 5), 0.9999),
      fit_sightings(n, rep(1:3, 2), 200, halving, id),
      fit_jolly_seber(recaptures_from_histories("1111", 50)),
      fit_cjs(recaptures_from_histories("1111", 50))
    )
  ))
  for (fit in fits) {
    rows <- tidy(fit)
    # No fish is marked before the first occasion.
    rows <- rows[!(rows$term == "M" & (rows$occasion %||% 0) %in% 1:4), ]
    expect_false(any(rows$conf.high <= rows$conf.low, na.rm = TRUE))
  }
  calibrated <- term_of(fit_quietly(c(100, 0, 0)), type = "calibrated")
  expect_identical(unname(unlist(calibrated)), c(100, 100, 101))
})
