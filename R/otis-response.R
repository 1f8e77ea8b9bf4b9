# Whether fish change their behaviour once they have been caught.
#
# Fish that learn to avoid the gear make the catches fall, and a model with an
# effect for each occasion then fits well at the wrong N. So two explanations
# are set against occasions that are all alike: a trap response, on one degree
# of freedom, and occasions that differ, on one fewer than their number.

# For each group, -1 if marked fish are trap-shy, 1 if they are trap-happy, and
# otherwise 0. The response must be significant, and what it leaves of the
# difference between occasions must not be. `x` is from otis_input().
test_trap_response <- function(x, study) {
  occasions <- colSums(study$fished)
  if (otis_methods[[x$method]]$response) {
    return(0 * occasions)
  }
  tests <- if (is.null(study$histories)) {
    response_from_catches(x)
  } else {
    response_from_histories(study)
  }
  rejects <- function(statistic, df) {
    fit_is_poor(stats::pchisq(statistic, df, lower.tail = FALSE))
  }
  found <- occasions > 2 & !study$release_only & rejects(tests$z^2, 1) &
    !rejects(tests$occasions - tests$z^2, pmax(1, occasions - 2))
  ifelse(found %in% TRUE, sign(tests$z), 0)
}

# Likelihood ratios of Mb and of Mt against M0, the first as its signed root.
response_from_catches <- function(x) {
  fit <- function(method) {
    call_otis(replace(x, "method", method), x$level, "profile")
  }
  constant <- fit("constant")
  ratio <- function(larger) pmax(0, 2 * (larger$logLik - constant$logLik))
  behaviour <- fit("behaviour")
  change <- behaviour$stocks$later_p - behaviour$stocks$first_p
  list(
    z = sign(change) * sqrt(ratio(behaviour)), occasions = ratio(fit("time"))
  )
}

response_from_histories <- function(study) {
  histories <- study$histories
  groups <- seq_len(nrow(study$groups))
  fish <- split(seq_along(histories$group), factor(histories$group, groups))
  bind_rows(Map(function(fish, group) {
    seen <- histories$seen[study$fished[, group], fish, drop = FALSE] != 0
    count <- histories$count[fish]
    # A fish that was kept had fewer chances. On the last occasion it had all,
    # but to count only those would favour that occasion.
    early <- any(count < 0 & !seen[nrow(seen), ])
    conditional_scores(seen, if (early) pmax(0, count) else abs(count))
  }, fish, groups))
}

# Score tests given each fish's number of captures, so that they hold however
# fish differ. If occasions are alike, its k captures are a random k of the t
# occasions. The first is then their least order statistic, and comes early if
# fish are trap-shy. The test of the occasions is Cochran's Q.
conditional_scores <- function(seen, count) {
  t <- nrow(seen)
  k <- colSums(seen)
  delay <- max.col(t(seen), "first") - (t + 1) / (k + 1)
  variance <- k * (t - k) * (t + 1) / ((k + 1)^2 * (k + 2))
  caught <- seen %*% count
  list(
    z = sum(count * delay) / sqrt(sum(count * variance)),
    occasions = t * (t - 1) * sum((caught - mean(caught))^2) /
      sum(count * k * (t - k))
  )
}

describe_trap_response <- function(fit) {
  shy <- fit$stocks$trap_response < 0
  words <- if (shy) {
    c("trap-shy (harder", "fell", "high")
  } else {
    c("trap-happy (easier", "rose", "low")
  }
  paste(c(
    sprintf(
      paste(
        "Either fish are %s to catch once marked), or catchability %s during",
        "the study. In the first case N is too %s: use",
        "`method = \"behaviour\"`. In the second, this N stands. The data can",
        "hardly tell which, so go by what you know of the effort and weather."
      ),
      words[1], words[2], words[3]
    ),
    if (!shy && is.null(fit[["classes"]])) "Fish that differ look the same."
  ), collapse = " ")
}
