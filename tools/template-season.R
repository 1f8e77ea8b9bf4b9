# Invents inst/extdata/template-season.csv: a season's electrofishing log, with
# a row for each fish. Run it from the top of the checkout.
set.seed(1)

sites <- data.frame(
  stream = rep(c("Alder", "Birch", "Cedar"), each = 6),
  site = paste0(rep(c("A", "B", "C"), each = 6), 1:6),
  area = round(stats::runif(18, 120, 420)),
  depth = round(stats::runif(18, 15, 70)), passes = c(3, 2, 2, 1, 3, 2)
)

fish_site <- function(site) {
  n <- stats::rpois(2, site$area * stats::rlnorm(2, log(c(0.35, 0.1)), 0.6))
  young <- stats::runif(sum(n)) < 0.6
  size <- stats::rlnorm(sum(n), log(ifelse(young, 65, 150)), 0.18)
  logit <- 1.4 - 0.02 * site$depth + stats::rnorm(1, 0, 0.3) - 0.4 * young
  pass <- rep(NA, sum(n))
  for (i in seq_len(site$passes)) {
    chance <- stats::plogis(logit) * 0.7^(if (i > 1) i / 2 else 0)
    pass[is.na(pass) & stats::runif(sum(n)) < chance] <- i
  }
  weight <- round(1e-5 * size^3 * stats::rlnorm(sum(n), 0, 0.1), 1)
  fish <- data.frame(
    site[rep(1, sum(n)), 1:4], pass, species = rep(c("trout", "char"), n),
    length = round(size),
    weight = ifelse(stats::runif(sum(n)) < 0.4, weight, NA)
  )
  fish[order(pass), ]
}

fish <- do.call(rbind, lapply(split(sites, sites$site), fish_site))
message("True numbers: ", toString(table(fish$species)))
utils::write.csv(
  fish[!is.na(fish$pass), ], "inst/extdata/template-season.csv",
  row.names = FALSE, quote = FALSE, na = ""
)
