# Each argument in turn takes each awkward value. That is thousands of calls, so
# a seeded sample is run unless SAIHO_FUZZ asks for more.
sampled <- function(cases, usual) {
  wanted <- usual * as.integer(Sys.getenv("SAIHO_FUZZ", 1))
  cases[sample(nrow(cases), min(nrow(cases), wanted)), ]
}

problems_with <- function(name, f, arguments, tried, usual) {
  cases <- sampled(
    expand.grid(
      argument = tried, value = names(awkward_values), stringsAsFactors = FALSE
    ),
    usual
  )
  as.character(unlist(Map(function(argument, value) {
    arguments[argument] <- list(awkward_values[[value]])
    label <- sprintf("%s(%s = %s)", name, argument, value)
    foreign_problem(use_result(do.call(f, arguments, quote = TRUE)), label)
  }, cases$argument, cases$value)))
}

test_that("every exported function has a sound call here", {
  borrowed <- c("tidy", "glance", "augment", "autoplot")
  expect_setequal(
    names(sound_calls()), setdiff(getNamespaceExports("saiho"), borrowed)
  )
})

test_that("awkward input gives a result or our own error", {
  withr::local_seed(1)
  calls <- sound_calls()
  for (i in seq_along(calls)) {
    f <- get(names(calls)[i])
    sound <- quietly(do.call(f, calls[[i]]))
    expect_null(foreign_problem(use_result(sound), "sound"))
    label <- paste(i, names(calls)[i])
    problems <- problems_with(label, f, calls[[i]], names(formals(f)), 15)
    expect_identical(problems, character())
  }
})

test_that("so it does in every method of a fit", {
  withr::local_seed(2)
  withr::local_pdf(NULL)
  calls <- sound_calls()
  calls <- calls[startsWith(names(calls), "fit_") & !duplicated(names(calls))]
  methods <- list(
    confint = c("parm", "level", "type"), tidy = c("conf.level", "type"),
    residuals = "type", predict = "newdata", simulate = c("nsim", "seed"),
    plot = c("type", "groups", "level"), print = "n", anova = "other"
  )
  for (name in names(calls)) {
    fit <- suppressWarnings(do.call(name, calls[[name]]))
    problems <- lapply(names(methods), function(method) {
      call <- function(...) {
        utils::capture.output(result <- get(method)(fit, ...))
        result
      }
      problems_with(paste(name, method), call, list(), methods[[method]], 2)
    })
    expect_identical(unlist(problems), character())
  }
})
