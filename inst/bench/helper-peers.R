# The peers' default estimates and intervals, each as c(estimate, low, high).

# A peer that stops with an error has given no interval.
each_row <- function(rows, estimate, ...) {
  key <- apply(rows, 1, paste, collapse = " ")
  found <- lapply(which(!duplicated(key)), function(i) {
    tryCatch(as.double(estimate(rows[i, ], ...)), error = function(cause) {
      if (inherits(cause, "saiho_error")) stop(cause) else NA
    })
  })
  stopifnot(max(lengths(found)) >= 3)
  do.call(rbind, found)[match(key, unique(key)), , drop = FALSE]
}

fsa_removal <- function(catch) {
  fit <- FSA::removal(catch)
  c(fit$est[["No"]], confint(fit, "No"))
}

fsa_petersen <- function(recaptured, size) {
  fit <- FSA::mrClosed(size, size, recaptured[2])
  c(summary(fit), confint(fit))
}

fsa_schnabel <- function(recaptured, size) {
  caught <- rep(size, length(recaptured))
  fit <- FSA::mrClosed(
    n = caught, m = recaptured, R = caught, method = "Schnabel"
  )
  c(summary(fit), confint(fit))
}

# N and then survival, at the fourth occasion.
fsa_jolly_seber <- function(caught, recaptured) {
  top <- t(replace(recaptured, !lower.tri(recaptured), NA))
  marked <- rowSums(recaptured)
  bottom <- rbind(m = marked, u = caught - marked, n = caught, R = caught)
  fit <- FSA::mrOpen(top, bottom)
  found <- cbind(summary(fit), confint(fit))[4, ]
  unlist(found[c("N", "N.lci", "N.uci", "phi", "phi.lci", "phi.uci")])
}

# Survival from the fourth occasion. Each release is a history of its own, ended
# at its first recapture, which gives the same likelihood as the whole
# histories.
marked_survival <- function(caught, recaptured) {
  n <- length(caught)
  pairs <- which(lower.tri(recaptured), arr.ind = TRUE)
  seen <- function(at) paste(as.integer(seq_len(n) %in% at), collapse = "")
  rows <- data.frame(
    ch = c(apply(pairs, 1, seen), vapply(seq_len(n), seen, "")),
    freq = c(-recaptured[pairs], caught - colSums(recaptured))
  )
  by_time <- list(Phi = list(formula = ~time), p = list(formula = ~time))
  # crm() finds its helpers only if the package is attached.
  library(marked)
  utils::capture.output(
    fit <- marked::crm(
      rows[rows$freq != 0, ], model.parameters = by_time, hessian = TRUE
    )
  )
  unlist(fit$results$reals$Phi[4, c("estimate", "lcl", "ucl")])
}

fsa_catch_curve <- function(count) {
  fit <- FSA::catchCurve(which(count > 0), count[count > 0])
  c(coef(fit)[["Z"]], confint(fit, "Z"))
}
