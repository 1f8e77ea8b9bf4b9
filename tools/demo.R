# Installs saiho and what it needs, analyses the bundled data and saves plots.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "setup.R"))

install_needs()
install_saiho(writable_library(), vignettes = TRUE)
library(saiho)

output <- file.path(root, "demo-output")
dir.create(output, showWarnings = FALSE)

# Shows the call, its result and, for each of `pictures`, where it was saved.
show <- function(name, title, call, pictures) {
  cat("\n==== ", title, "\n> ", deparse1(substitute(call)), "\n\n", sep = "")
  # print() repeats whatever the warning says.
  fit <- print(suppressWarnings(call, classes = "saiho_warning"))
  paths <- file.path(output, sprintf("%s-%s.png", name, pictures))
  for (i in seq_along(pictures)) {
    picture <- plot(fit, type = pictures[i])
    ggplot2::ggsave(paths[i], picture, width = 7, height = 5, dpi = 120)
  }
  cat("\n", paste0("Saved ", paths, "\n"), sep = "")
  invisible(fit)
}

show(
  "darter", "Fantail darter: seven passes of equal effort",
  fit_depletion(catch, data = saiho_data("darter")),
  c("region", "scatter", "profile")
)
show(
  "darter", "The same, as catchability declines: there were really 1,151",
  fit_depletion(catch, data = saiho_data("darter"), method = "declining"),
  "ratio"
)
show(
  "bass", "Smallmouth bass: a series that fails the fit test",
  fit_depletion(catch, effort, saiho_data("bass")),
  c("region", "residuals")
)
show(
  "blue-crab", "Blue crab: pounds caught, with unequal effort",
  fit_depletion(catch, effort, saiho_data("blue-crab")),
  c("region", "scatter")
)

crab <- show(
  "crab-season", "The same as a fishery, with spells of good and bad weeks",
  fit_depletion_season(catch, effort, week, saiho_data("blue-crab")),
  c("index", "stock")
)
print(closing_time(crab, remaining = 30000, effort = 230))

weeks <- tally_trap(
  date, marked, caught, recaptured, saiho_data("smolts"), covariates = "flow"
)
show(
  "smolts", "A made-up smolt trap, with a flood and a week of no trapping",
  fit_stratified_petersen(
    marked, caught, recaptured, time, weeks, capture = ~ log(flow),
    fished = fished
  ),
  c("run", "efficiency")
)

cat("\n==== A made-up Japanese spreadsheet, read as it was saved\n")
print(read_survey(system.file("extdata/template-cp932.csv", package = "saiho")))

season <- tally_catches(
  pass, species,
  read_survey(system.file("extdata/template-season.csv", package = "saiho")),
  by = c("stream", "site", "area", "depth"),
  length = length, classes = 100, weight = weight
)
shared <- show(
  "season", "A made-up season: 18 sites that share their catchability",
  fit_depletion_sites(
    catch, data = season, by = c("site", "species", "class"), pass = pass,
    capture = ~ depth + class + (1 | site), area = area, weight = weight
  ),
  c("catchability", "shrinkage")
)
print(total_abundance(shared, by = "species"))

show(
  "schnabel", "Five samples of a pond, marking as they go",
  fit_schnabel(c(321, 412, 178, 415, 367), c(NA, 45, 55, 93, 113)), "scatter"
)

capsids <- recaptures_from_table(caught, released, data = saiho_data("jolly"))
show(
  "jolly", "Capsid bugs: Jolly's tagging study",
  fit_jolly_seber(capsids),
  c("estimates", "recaptures")
)
lobsters <- recaptures_from_table(caught, released, data = saiho_data("ohara"))
show(
  "ohara", "Spiny lobster: sparse recaptures, with constant survival",
  fit_jolly_seber(lobsters, method = "ml", survival = ~1),
  "estimates"
)

show(
  "recoveries", "Made-up tag recoveries, with a closed season",
  fit_mortality(
    c(210, 131, 0, 58, 35),
    to = c(30, 60, 120, 150, 180), released = 2000, effort = c(1, 1, 0, 1, 1)
  ),
  c("histogram", "region")
)
show(
  "sightings", "Four counts of 300 released fish",
  fit_sightings(sighted, day, 300, saiho_data("sightings")),
  c("decline", "region")
)

show(
  "otsuchi", "Chum salmon in the Otsuchi River: returns by brood, without ages",
  fit_returns(
    returns, year, c("2" = 0.058, "3" = 0.343, "4" = 0.536, "5" = 0.063),
    released,
    data = saiho_data("otsuchi")
  ),
  c("broods", "years", "methods")
)

set.seed(1)
show(
  "tomogashima", "A plan: the catch that the Tomogashima study needed",
  plan_jolly_seber(
    28000, 0.8, catch = 300 * 1:7, occasions = 18, release_share = 0.6
  ),
  "precision"
)

cat("\nNext, in R: library(saiho); vignette(package = \"saiho\")\n")
