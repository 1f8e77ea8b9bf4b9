#' Example data
#'
#' Lists or loads the series that come with saiho. Each is a CSV file in
#' `system.file("extdata", package = "saiho")`, which can serve as a template
#' for your own.
#'
#' * `"darter"`: `pass` and `catch` of fantail darter in seven passes of equal
#'   effort. The true number is known to be 1,151.
#' * `"bass"`: `day`, `catch` and `effort` (traps set) for smallmouth bass in
#'   Little Silver Lake, Ontario.
#' * `"blue-crab"`: `week`, `catch` (pounds) and `effort` (lines a day) for male
#'   blue crab.
#' * `"jolly"`, `"shijiki"`, `"tomogashima"` and `"ohara"`: last-capture tables
#'   for [recaptures_from_table()], with `occasion`, `caught`, `released`, and
#'   in `last_1` and so on the fish caught now that were last caught then.
#'   Shijiki has a `date`, and its first occasion is only a release. Ohara's
#'   catches add to 2,373, where the source prints 2,288.
#' * `"sightings"`: `day` and the number `sighted` in four counts of one
#'   release. The source does not print the number released; its sums imply 300.
#' * `"otsuchi"`: the fry `released` and adult `returns` of chum salmon in the
#'   Otsuchi River, by `year`, which is an index. `"otsuchi-broods"` has the
#'   same river's broods by age at return, from age surveys; broods 8, 16 and 17
#'   miss their totals, as printed. Brood 13 at age 3 is 6,901, where the scan
#'   reads 2,901: its row and year 16 both say so. `"otsuchi-printed"` has the
#'   two solutions that the source prints, and the returns that they used, four
#'   years after each `brood`.
#' * `"creeks"`: simulated `returns` of chum salmon by `river` and `year`, with
#'   the fish aged in `age_3` to `age_5`. `"creeks-broods"` has the true number
#'   `returned` from each `brood`.
#' * `"smolts"`: a simulated daily log of a smolt trap, with the `date`, the
#'   `flow`, and the fish `marked`, `caught` and `recaptured`. `passed` is the
#'   true number of unmarked fish.
#' * `"jolly-printed"`: Table 4 of Kato (1987), the estimates for `"jolly"`.
#'
#' @param name The name of an example. Leave it out to list them.
#' @return A data frame: the example, with its source in the attribute
#'   `"credit"`, or the list, with columns `name`, `description` and `credit`.
#' @source
#' Darter: Mahon, in White, G. C., Anderson, D. R., Burnham, K. P. and Otis,
#' D. L. (1982). *Capture-recapture and Removal Methods for Sampling Closed
#' Populations*. Los Alamos National Laboratory, LA-8787-NERP.
#'
#' Bass: Omand, D. N. (1951). A study of populations of fish based on
#' catch-effort statistics. *Journal of Wildlife Management* 15, 88--98.
#'
#' Blue crab: Fischler, K. J. (1965). The use of catch-effort, catch-sampling,
#' and tagging data to estimate a population of blue crabs. *Transactions of the
#' American Fisheries Society* 94, 287--310; as given by Seber (1982).
#'
#' The tagging studies are as tabulated by Kato (1987; see [recaptures]), which
#' is under the Creative Commons Attribution 4.0 licence. Kato takes them from
#' Jolly (1965), Kiso and Matsumiya (1980), Shimamoto and Nakamura (1986), and
#' Ishida and Tanaka (1986).
#'
#' Sightings: the appendix of Hasegawa and Takagi (1999; see [fit_sightings()]).
#'
#' Otsuchi: Tables 1 and 2 of Akamine, Nose and Shimizu (see [fit_returns()]).
#' @examples
#' saiho_data()
#' saiho_data("darter")
#' @export
saiho_data <- function(name = NULL) {
  examples <- read_example("index")
  if (is.null(name)) {
    return(examples)
  }
  if (!rlang::is_string(name, examples$name)) {
    abort_argument("name", list_of(quoted(examples$name), "or", Inf), name)
  }
  structure(read_example(name), credit = examples$credit[examples$name == name])
}

read_example <- function(name) {
  path <- system.file("extdata", paste0(name, ".csv"), package = "saiho")
  utils::read.csv(path, encoding = "UTF-8")
}
