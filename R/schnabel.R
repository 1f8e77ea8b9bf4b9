#' Estimate abundance from repeated marking
#'
#' Sample a closed population several times, marking the unmarked fish and
#' letting them go. The marked share of each catch grows with the marks at
#' large, and how fast it does so gives `N`.
#'
#' @section The model:
#' Before sample \eqn{i}, \eqn{M_i} marked fish are at large, and \eqn{m_i} of
#' the \eqn{n_i} caught carry a mark. The assumptions are those of
#' [fit_petersen()], and that no fish die or leave. Fish not released should be
#' a small part of `N`.
#'
#' * `"schnabel"`: \eqn{\sum n_i M_i / \sum m_i}.
#' * `"chapman"`: the same with 1 added to the denominator, which removes most
#'   of its bias.
#' * `"schumacher"`: Schumacher and Eschmeyer's regression of \eqn{m_i / n_i} on
#'   \eqn{M_i} through the origin, whose slope is \eqn{1 / N}.
#'
#' The first two share an interval: every `N` that leaves the total recaptures
#' in neither tail (by mid-*p*) of a binomial with the mean and variance that
#' the hypergeometric samples give. The regression inverts the *t* interval of
#' its slope. That takes the scatter from the data, so suits fish that school.
#' No limit lies below the number of fish known to be there. If the estimate is
#' that number, the upper limit is at least that of the hypergeometric
#' likelihood.
#'
#' @section Weak data:
#' The statuses are those of [fit_petersen()], and:
#'
#' * `"poor_fit"`: a chi-square test of the recaptures rejects at 2.5%. Adjacent
#'   samples are joined for it until each expects two.
#' * `"too_few"`, `"no_scatter"` and `"unbounded"`: the regression has one
#'   point, no scatter, or a slope that could be zero.
#'
#' @param caught The fish caught on each occasion, in order, marked or not. The
#'   first can be `NA` if `released` is given. Or a [recaptures] object, which
#'   supplies the other counts and the groups.
#' @param recaptured The marked fish among them. The first can be `NA`.
#' @param released The marked fish let go on each occasion, newly marked or not.
#'   The last can be `NA`.
#' @param by The columns of `data` that tell sites apart.
#' @param occasion What puts each site's rows in order, as `pass` does in
#'   [fit_depletion()]. By default the rows are taken as they stand.
#' @inheritParams fit_petersen
#' @return A fit of class `saiho_schnabel` and `saiho_fit`, with the term `N`.
#'   Its observations are the samples that could have held a mark. See
#'   [print.saiho_fit()], [plot.saiho_fit()] and [tidy.saiho_fit()].
#' @inherit fit_petersen references
#' @examples
#' fit <- fit_schnabel(c(321, 412, 178, 415, 367), c(NA, 45, 55, 93, 113))
#' fit
#' plot(fit)
#' @export
fit_schnabel <- function(caught, recaptured, released = caught, data = NULL,
                         by = NULL,
                         method = c("chapman", "schnabel", "schumacher"),
                         level = 0.95, occasion = NULL, area = NULL,
                         weight = NULL) {
  check_data(data)
  given <- !missing(released)
  others <- list(
    recaptured = rlang::enquo(recaptured), occasion = rlang::enquo(occasion),
    released = if (given) rlang::enquo(released) else rlang::quo(NULL)
  )
  caught <- find_column(rlang::enquo(caught), data, "caught")
  rows <- if (inherits(caught, "saiho_recaptures")) {
    check_own_groups(
      !given, missing(recaptured), missing(occasion), missing(by)
    )
    study_samples(check_recaptures(caught))
  } else {
    occasions_input(caught, find_each(others, data), data, rlang::enquo(by))
  }
  x <- marked_series(rows)
  x$method <- check_choice(method, names(schnabel_methods), "method")
  x$level <- check_level(level)
  doubt <- describe_new_marks(x$stocks$only_new, x$groups)
  fit <- new_closed_fit("schnabel", x)
  measures <- rlang::enquos(area = area, weight = weight)
  group <- if (rows$by_hand) {
    rows$samples$group[order(rows$samples$row)]
  } else {
    seq_len(group_count(fit))
  }
  fit <- with_measures(fit, measures, data, group, closed_columns)
  finish_fit(fit, "fit_schnabel", match.call(), doubt)
}

schnabel_methods <- method_table(
  # Whether it takes its interval from the scatter about a line.
  list(regression = FALSE),
  chapman = list(
    title = "Schnabel estimate, with Chapman's adjustment", interval = "mid-p"
  ),
  schnabel = list(title = "Schnabel estimate", interval = "mid-p"),
  schumacher = list(
    title = "Schumacher-Eschmeyer estimate", interval = "Student's t",
    regression = TRUE
  )
)

# Both readers give `samples` in order, their `keys`, `where` each is, and
# whether the user added up the releases `by_hand`.
study_samples <- function(study) {
  samples <- new_table(list(
    group = as.vector(col(study$caught)),
    occasion = rep(study$occasion, nrow(study$groups)),
    caught = as.vector(study$caught), released = as.vector(study$released),
    recaptured = as.vector(occasion_counts(study)$marked)
  ))
  where <- function(i) {
    in_groups(on_occasion(row(study$caught)[i]), study$groups, samples$group[i])
  }
  list(samples = samples, keys = study$groups, where = where, by_hand = FALSE)
}

occasions_input <- function(caught, columns, data, by) {
  by <- check_by(by, data, c(fit_columns, closed_columns))
  n <- length(check_vector(caught, "caught"))
  check_rows_of_data(n, data, by, "caught")
  groups <- find_groups(data, by, n)
  samples <- sort_occasions(columns$occasion, groups)
  where <- in_row_of(groups, samples$row)
  read <- function(x, name, needless) {
    x <- check_length(check_vector(x, name), name, n, "caught")[samples$row]
    known_fish(fill_blanks(x, needless), name, where)
  }
  unused <- if (is.null(columns$released)) data[["released"]]
  if (length(unused) == n && !identical(paste(unused), paste(caught))) {
    mention_unused(data, "released", "Every fish caught is taken as released")
  }
  first <- starts_run(samples$group)
  unsampled <- first & is.na(caught[samples$row]) & !is.null(columns$released)
  empty <- caught[samples$row] %in% 0
  samples[c("caught", "recaptured", "released")] <- check_all(
    read(caught, "caught", unsampled),
    read(columns$recaptured, "recaptured", first | empty),
    if (!is.null(columns$released)) {
      needless <- ends_run(samples$group) | (empty & !first)
      read(columns$released, "released", needless)
    }
  )
  samples$released <- samples$released %||% samples$caught
  samples$caught[unsampled] <- samples$released[unsampled]
  refuse_excess(
    samples$released, samples$caught, where, "%s released, but %s caught"
  )
  list(samples = samples, keys = groups$keys, where = where, by_hand = TRUE)
}

sort_occasions <- function(occasion, groups) {
  group <- groups$index
  if (is.null(occasion)) {
    row <- order(group)
    label <- sequence(tabulate(group))
  } else {
    check_length(occasion, "occasion", length(group), "caught")
    timing <- time_order(occasion, "occasion")
    time <- timing$time
    check_elements(
      duplicated(cbind(group, time)), occasion, "occasion",
      "must not repeat at a site", in_row_of(groups)
    )
    row <- order(group, time)
    label <- unname(occasion)[row]
    gap <- match(TRUE, time[row] - previous(time[row], group[row], 0) > 1)
    if (timing$counted && !is.na(gap)) {
      inform_saiho(
        sprintf(
          "The occasion before %s has no row%s.", paste(label[gap]),
          in_group(groups$keys, group[row][gap])
        ),
        "It is taken that no fish were marked then."
      )
    }
  }
  new_table(list(group = group[row], occasion = label, row = row))
}

marked_series <- function(rows) {
  samples <- rows$samples
  group <- samples$group
  added <- samples$released - samples$recaptured
  samples$marked <- stats::ave(added, group, FUN = cumsum) - added
  only_new <- rows$by_hand & releases_only_new(samples, nrow(rows$keys))
  check_recaptured(samples, rows$where, describe_new_marks(only_new, rows$keys))
  at_once <- samples$marked + samples$caught - samples$recaptured
  used <- which(samples$marked > 0 & samples$caught > 0)
  columns <- c("group", "occasion", "marked", "caught", "recaptured")
  kept <- (samples$caught - samples$released) * !ends_run(group)
  list(
    groups = rows$keys, settings = list(),
    observations = take_rows(samples[columns], used),
    stocks = new_table(list(
      group = unique(group), least = as.vector(tapply(at_once, group, max)),
      occasions = tabulate(group), kept = sum_by(kept, group, max(group)),
      only_new = only_new
    )),
    input_rows = if (!is.null(samples$row)) {
      match_input_rows(samples$row[used], nrow(samples))
    }
  )
}

#' @rawNamespace S3method(family_of, saiho_schnabel, schnabel_family)
schnabel_family <- function(fit) {
  closed_family(
    schnabel_methods,
    call = function(x, level, type) {
      groups <- nrow(x$groups)
      .Call(C_schnabel_fit, c(x$observations, list(
        groups = groups, size = tabulate(x$observations$group, groups),
        seen = x$stocks$least, level = level, method = x$method
      )))
    },
    interval_name = function(fit) {
      scatter <- fit$diagnostics$status != "no_scatter"
      ifelse(scatter, method_of(fit)$interval, "mid-p")
    },
    status = schnabel_status, compare = compare_recaptures,
    outline = schnabel_outline,
    reading = schnabel_reading, verdict = marking_verdict,
    cautions = schnabel_cautions, pictures = schnabel_pictures,
    totals = marking_totals(overcorrection)
  )
}

# The added recapture undoes the bias that Poisson recaptures would give. They
# vary less than that when a large share of the fish is marked or caught.
overcorrection <- function(fit, result) {
  rows <- fit$observations
  expected <- compare_recaptures(rows, result)
  add <- function(x) sum_by(x, rows$group, group_count(fit))
  dispersion <- add(expected$variance) / add(expected$expected)
  result$value * (dispersion - 1) / (add(rows$recaptured) + 1)
}

schnabel_status <- function(x, result) {
  rows <- x$observations
  first_status(
    too_few = is.na(result$value) | x$stocks$df == 0,
    no_recaptures = sum_by(rows$recaptured, rows$group, nrow(x$groups)) == 0,
    poor_fit = fit_is_poor(result$p.value),
    boundary = result$value <= x$stocks$least * (1 + 1e-12),
    no_scatter = result$variance == 0 & x$stocks$df < Inf,
    unbounded = is.infinite(result$high)
  )
}
