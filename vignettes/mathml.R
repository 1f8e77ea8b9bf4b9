# Typesets R expressions as MathML, which browsers draw with no script and no
# network. `x[i]` is a subscript, `a / b` a fraction and `Sum(i, x)` a sum over
# i. Braces group without showing, and `list(i, j)` is i, j.

tag <- function(name, ...) {
  paste0("<", name, ">", paste(c(...), collapse = ""), "</", name, ">")
}

math_symbols <- c(
  alpha = "α", beta = "β", chi = "χ", delta = "δ", epsilon = "ε", eta = "η",
  gamma = "γ", kappa = "κ", lambda = "λ", mu = "μ", nu = "ν", phi = "φ",
  pi = "π", rho = "ρ", sigma = "σ", tau = "τ", theta = "θ", zeta = "ζ"
)

math_operators <- c(
  "+" = "+", "-" = "−", "*" = "&#x2062;", "==" = "=", "<=" = "≤",
  "%<%" = "&lt;", "%~%" = "∼", "%prop%" = "∝"
)

bracketed <- function(parts) {
  inside <- paste(parts, collapse = tag("mo", ","))
  tall <- tolower(grepl("<mfrac>|<munder>", inside))
  fences <- sprintf("<mo stretchy=\"%s\">%s</mo>", tall, c("(", ")"))
  tag("mrow", fences[1], inside, fences[2])
}

as_mathml <- function(x) {
  if (!is.call(x)) {
    name <- as.character(x)
    shown <- if (name %in% names(math_symbols)) math_symbols[[name]] else name
    return(tag(if (is.numeric(x)) "mn" else "mi", shown))
  }
  call <- as.character(x[[1]])
  if (call == "^" && is.call(x[[2]]) && x[[2]][[1]] == "[") {
    scripts <- c(as.list(x[[2]])[-1], x[[3]])
    return(tag("msubsup", vapply(scripts, as_mathml, "")))
  }
  parts <- vapply(as.list(x)[-1], as_mathml, "")
  if (call %in% names(math_operators)) {
    sign <- tag("mo", math_operators[[call]])
    return(tag("mrow", append(parts, sign, length(parts) - 1)))
  }
  over <- function(sign) {
    tag("mrow", tag("munder", tag("mo", sign), parts[1]), parts[2])
  }
  switch(call,
    "{" = parts,
    "(" = bracketed(parts),
    "[" = tag("msub", parts),
    "^" = tag("msup", parts),
    "/" = tag("mfrac", parts),
    list = tag("mrow", paste(parts, collapse = tag("mo", ","))),
    hat = tag("mover", parts, tag("mo", "^")),
    factorial = tag("mrow", parts, tag("mo", "!")),
    Sum = over("∑"),
    Prod = over("∏"),
    tag("mrow", tag("mi", call), bracketed(parts))
  )
}

math <- function(...) {
  formulas <- vapply(as.list(substitute(list(...)))[-1], as_mathml, "")
  gap <- "<mo>,</mo><mspace width=\"2em\"></mspace>"
  sprintf(
    "<div><math display=\"block\">%s</math></div>",
    paste(formulas, collapse = gap)
  )
}
