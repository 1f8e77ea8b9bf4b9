# The look that every vignette shares. Source it in a chunk with
# `results = "asis"`. The style needs no network, unlike the engine's own.

knitr::opts_chunk$set(
  collapse = TRUE, comment = "#>", error = FALSE,
  fig.width = 7, fig.height = 4.5, dpi = 96, fig.cap = "",
  R.options = list(width = 96)
)

writeLines(c(
  "<style>",
  "pre { background: #f6f6f6; padding: 0.6em 0.8em; overflow-x: auto; }",
  "code, pre > code { border: none; background: none; padding: 0; }",
  "math { font-size: 1.15em; margin: 1em 0; }",
  "img { max-width: 100%; }",
  "</style>"
))
