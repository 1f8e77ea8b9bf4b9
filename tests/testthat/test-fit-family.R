test_that("print() and glance() name each interval for what it is", {
  catch <- c(90, 55, 42, 20)
  fits <- list(
    "profile chi-square" = fit_depletion(catch),
    "profile likelihood" = fit_depletion(catch, method = "ml"),
    Fieller = fit_depletion(catch, method = "leslie"),
    score = quietly(fit_jolly_seber(jolly)),
    exact = fit_petersen(40, 30, 10),
    posterior = fit_extraction(10, 0.3, method = "bayes"),
    "mid-p" = fit_schnabel(c(30, 30, 30), c(0, 5, 9)),
    "Student's t" = fit_mortality(catch, method = "regression")
  )
  for (name in names(fits)) {
    expect_identical(glance(fits[[name]])$conf.method, name)
    expect_match(printed(fits[[name]]), paste("Intervals:", name))
    expect_identical(
      confint(fits[[name]], type = "profile"), confint(fits[[name]])
    )
  }
})

test_that("a family must supply every part that has no default", {
  expect_error(new_family(group_noun = "site"), "methods")
})

test_that("a method's table refuses what it lacks or does not know", {
  table <- function(...) method_table(list(region = FALSE), new = list(...))
  expect_false(table(title = "a", interval = NA)$new$region)
  expect_error(table(interval = "exact"), "needs a title")
  expect_error(table(title = "a", interval = NA, regoin = TRUE), "unknown")
})

test_that("each function offers the methods of its table, and each one works", {
  calls <- sound_calls()
  calls <- calls[!duplicated(names(calls)) & startsWith(names(calls), "fit_")]
  calls$fit_depletion$effort <- NULL
  calls$fit_returns$ages <- cbind("3" = c(4, 5, 6), "4" = c(6, 5, 4))
  for (name in names(calls)) {
    fit_by <- function(...) quietly(do.call(name, c(calls[[name]], list(...))))
    offered <- eval(formals(name)$method)
    if (!is.null(offered)) {
      expect_identical(offered, names(family_of(fit_by())$methods))
    }
    for (method in offered) {
      fit <- fit_by(method = method)
      expect_match(printed(fit), method_of(fit)$title, fixed = TRUE)
      expect_identical(dim(vcov(fit)), rep(length(coef(fit)), 2))
    }
  }
})

test_that("a depletion method has only the capabilities that it declares", {
  fit <- fit_depletion(c(90, 55, 42), method = "ml")
  schnute <- quietly(update(fit, method = "schnute"))
  declared <- depletion_methods
  withr::defer(assignInNamespace("depletion_methods", declared, "saiho"))
  bare <- list(title = "a new method", interval = "profile likelihood")
  bare <- method_table(depletion_capabilities, ml = bare, schnute = bare)
  assignInNamespace(
    "depletion_methods", replace(declared, names(bare), bare), "saiho"
  )
  expect_match(printed(fit), "Depletion estimate by a new method")
  expect_refusal(confidence_region(fit), "has no traced region")
  expect_refusal(predict(fit, data.frame(effort = 1)), "has no predictions")
  expect_refusal(simulate(fit), "has no simulation")
  expect_refusal(total_abundance(fit), "has no totals")
  expect_refusal(plot(fit, "region"), "`type` must be")
  expect_refusal(confint(fit, type = "joint"), "`type` must be")
  expect_refusal(update(fit, mortality = 0.1), "does not apply")
  expect_error(update(schnute), "third_term")
})

test_that("a symmetric interval takes t on the dispersion's df, in any fit", {
  counts <- c(300, 150, 130, 50, 45)
  fits <- list(
    fit_depletion(counts, dispersion = "estimate"),
    fit_mortality(counts, released = 2000, dispersion = "estimate"),
    fit_sightings(counts, 1:5, 2000, dispersion = "estimate"),
    fit_tag_returns(counts, 2000, "hoenig", dispersion = "estimate"),
    fit_schnabel(rep(300, 5), c(0, 20, 50, 60, 70), method = "schumacher"),
    fit_cjs(jolly, ~1, ~1, dispersion = "estimate")
  ) |> quietly()
  for (fit in fits) {
    rows <- tidy(fit, 0.8, "symmetric")[1, ]
    df <- if (inherits(fit, "saiho_cjs")) glance(fit)$df else 3
    expect_close(
      rows[c("conf.low", "conf.high")],
      rows$estimate + qt(c(0.1, 0.9), df) * rows$std.error
    )
  }
})
