# The look that every vignette shares. Source it in a chunk with
# `results = "asis"`.

# Figures are the largest part of the installed package, which CRAN wants under
# 5 MB. That sets their resolution.
knitr::opts_chunk$set(
  collapse = TRUE, comment = "#>", error = FALSE,
  fig.width = 7, fig.height = 4.5, dpi = 78, fig.cap = "",
  R.options = list(width = 96, cli.progress_show_after = Inf)
)

# With a palette, they take under half the room.
if (nzchar(Sys.which("pngquant"))) {
  knitr::knit_hooks$set(pngquant = knitr::hook_pngquant)
  knitr::opts_chunk$set(pngquant = "--nofs")
}

# The engine's own template loads scripts from the network, and older versions
# ignore the options in a vignette's header.
use_template <- function(language) {
  path <- tempfile(fileext = ".html")
  writeLines(con = path, c(
    sprintf("<!DOCTYPE html><html lang=\"%s\">", language),
    "<head><meta charset=\"utf-8\"><title>$title$</title>",
    "<meta name=\"viewport\" content=\"width=device-width\"></head>",
    "<body><h1>$title$</h1>", "$body$", "</body></html>"
  ))
  options(markdown.html.template = path, markdown.html.options = "+toc")
}
use_template("en")

writeLines(c(
  "<style>",
  "body { max-width: 800px; margin: auto; padding: 1em; }",
  "body { font: 15px/1.5 sans-serif; }",
  "pre { background: #f6f6f6; padding: 0.6em 0.8em; white-space: pre-wrap; }",
  "code { font-size: 0.9em; }",
  "pre > code { font-size: 12px; border: none; background: none; padding: 0; }",
  "table { border-collapse: collapse; margin: 1.5em 0; }",
  "th, td { border-bottom: 1px solid #ddd; padding: 0.25em 0.6em; }",
  "th:not([align]) { text-align: left; }",
  "math { font-size: 1.15em; margin: 1em 0; }",
  "img { max-width: 100%; }",
  "</style>"
))
