# The declining method and the default, on surveys whose catchability falls for
# three reasons, or does not. Each survey draws its own ratio.

library(saiho)
source(system.file("bench", "helper-figures.R", package = "saiho"))
set.seed(1)
surveys <- 500

# The chance of capture on each pass, of the fish then left.
causes <- list(
  constant = function(p, ratio, i) p + 0 * i,
  # Chances that are beta distributed, with this mean and this first fall.
  fish_differ = function(p, ratio, i) p / (1 + i * pmax(0, 1 / ratio - 1)),
  steady_fall = function(p, ratio, i) p * ratio^i,
  one_step = function(p, ratio, i) p * ratio^(i > 0)
)

draw <- function(cause, fish, p, passes) {
  ratio <- stats::rlnorm(surveys, log(0.44 * 1.04) / 2, log(1.04 / 0.44) / 3.92)
  catch <- matrix(0, surveys, passes)
  for (i in seq_len(passes)) {
    chance <- pmin(1, causes[[cause]](p, ratio, i - 1))
    catch[, i] <- stats::rbinom(surveys, fish - rowSums(catch), chance)
  }
  catch
}

judge <- function(catch, fish, method) {
  rows <- tidy(suppressWarnings(fit_depletion(catch, method = method)))
  rows <- rows[rows$term == "N", ]
  c(
    coverage = mean(rows$conf.low <= fish & fish <= rows$conf.high),
    bias = stats::median(rows$estimate / fish - 1),
    factor = stats::median(rows$conf.high / rows$conf.low)
  )
}

grid <- expand.grid(fish = c(50, 200, 2000), p = c(0.3, 0.5, 0.7), passes = 2:4)
for (cause in names(causes)) {
  catches <- Map(draw, cause, grid$fish, grid$p, grid$passes)
  rows <- sapply(c("declining", "chisq"), function(method) {
    cells <- mapply(judge, catches, grid$fish, method)
    c(
      coverage = mean(cells[1, ]), least = min(cells[1, ]),
      apply(cells[-1, ], 1, stats::median)
    )
  })
  save_figures(paste("falling", cause), t(rows))
}

# Long series that take three quarters of the stock, with catchability that
# varies from day to day by this standard deviation in its logarithm.
noisy <- expand.grid(
  noise = c(0.2, 0.35), ratio = c(1, 0.7), fish = c(3e3, 1e5)
)
by_passes <- sapply(stats::setNames(nm = c(3, 7, 15, 60)), function(passes) {
  cells <- mapply(function(noise, ratio, fish) {
    catch <- matrix(0, surveys, passes)
    for (i in seq_len(passes)) {
      escape <- 1 - (1 - 0.25^(1 / passes)) * ratio^(i > 1)
      chance <- 1 - escape^stats::rlnorm(surveys, -noise^2 / 2, noise)
      catch[, i] <- stats::rbinom(surveys, fish - rowSums(catch), chance)
    }
    judge(catch, fish, "declining")[["coverage"]]
  }, noisy$noise, noisy$ratio, noisy$fish)
  c(coverage = mean(cells), least = min(cells))
})
save_figures("noisy passes", t(by_passes))
