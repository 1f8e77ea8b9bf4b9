# The methods of fit_closed(), and what each can do.

otis_capabilities <- list(
  # Whether fish differ, which takes histories of three occasions to show; and
  # whether their logits are normal, perhaps with a `prior` on their spread.
  fish_differ = FALSE, logit_normal = FALSE, prior = FALSE,
  # Whether each occasion has a chance of capture of its own.
  by_occasion = FALSE,
  # Whether that chance changes once a fish has been caught.
  response = FALSE,
  # Whether it allows for fish that were kept before the last occasion.
  losses = FALSE,
  # The methods whose models are special cases of its own, for anova().
  contains = NULL,
  # What print() says that it assumes.
  caution = NULL
)

fish_alike <-
  "This takes all fish to be alike. Where they differ, N comes out too low."

otis_methods <- method_table(
  otis_capabilities,
  heterogeneous = list(
    title = "with fish and occasions that differ (Mth, logit-normal)",
    interval = "profile likelihood", fish_differ = TRUE, logit_normal = TRUE,
    by_occasion = TRUE, losses = TRUE, contains = c("constant", "time"),
    caution = paste(
      "Data cannot choose among shapes of heterogeneity, and another shape",
      "could fit as well with a very different N. `method = \"chao\"` gives a",
      "lower bound that holds for any."
    )
  ),
  chao = list(
    title = "by Chao's lower bound (Mth)", interval = "profile likelihood",
    fish_differ = TRUE, by_occasion = TRUE, contains = "constant",
    caution = "This is a lower bound: the real N may lie above its interval."
  ),
  time = list(
    title = "with occasions that differ (Mt)", interval = "profile likelihood",
    by_occasion = TRUE, losses = TRUE, contains = "constant",
    caution = fish_alike
  ),
  constant = list(
    title = "with constant catchability (M0)", interval = "profile likelihood",
    losses = TRUE, caution = fish_alike
  ),
  behaviour = list(
    title = "with a response to first capture (Mb)",
    interval = "profile likelihood", response = TRUE, losses = TRUE,
    contains = "constant", caution = fish_alike
  ),
  penalised = list(
    title = "with fish and occasions that differ (Mth, with a prior)",
    interval = "profile penalised likelihood", fish_differ = TRUE,
    logit_normal = TRUE, prior = TRUE, by_occasion = TRUE, losses = TRUE,
    caution = paste(
      "The upper limit rests partly on a prior for how much fish differ, and",
      "on their logits being normal. `method = \"chao\"` gives a lower bound",
      "that needs neither."
    )
  )
)
