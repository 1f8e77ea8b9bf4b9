# What a family of fits supplies, as its method of family_of().

family_of <- function(fit) {
  UseMethod("family_of")
}

# For the input `x` from which a fit is about to be made.
family_named <- function(name, x) {
  family_of(structure(x, class = paste0("saiho_", name)))
}

# methods       Its table of methods; see R/aaa-methods.R.
# group_noun    What one group is called.
# main_term     The term that stands for a group when many are shown.
# near_one      Terms, such as a daily survival, that print with more digits.
# title(fit)    The first line of print(), if not just the method's title.
# outline(fit)  The second: what the data amount to.
# groups_shown(fit)  How many groups print() shows unless told.
# table(fit)    The lines that give the estimates.
# reading(fit)  Sentences on how to read the table, and on the fit test.
# verdict(fit)  For a fit of one group, what its status means.
# cautions(fit) Any other reasons for doubt.
# details(fit)  Further elements of summary().
# working(summary, shown)   Blocks of lines to end a printed summary, for the
#                           fit of the groups shown.
# interval_name(fit)        What the default interval is, for all groups or for
#                           each; NA if there is none.
# interval_types(fit)       The types of confint(), the default first.
# also_printed              Other types that print() shows, named by heading.
# limits(fit, level, type)  `conf.low` and `conf.high` for `fit$estimates`, of
#                           any type but "symmetric".
# error_df(fit) For that type, the degrees of freedom of each group's errors,
# least(fit)    and the floor of its lower limits.
# region(fit, level, grid)  Its outlines, if it has any. `grid` is a list of
#                           the user's further options.
# has_region(fit)           Then, whether each group has one.
# members(fit, level, between)  The abundance of each group, as a table, if that
#                           is not simply its N.
# has_between   Whether that takes any notice of `between`.
# totals(fit, members, set, weight, level)  Its sums over each set of groups.
# if_total_is_open  Advice for when such a sum has no upper limit.
# coefficients(fit, level)  The effects of its formulas, if it has any.
# comparison    What anova() needs, if it applies; see R/fit-compare.R.
# pictures(fit) The functions behind plot(), by type, the default first.
# upgrade(fit)  Its own part in bringing a stored fit up by one format.
# null_arguments  Those for which update() passes NULL on, and does not restore
#               the default.
# own           A list of what only the family's own code reads.
new_family <- function(methods, group_noun, main_term, outline, reading,
                       verdict, limits, pictures, near_one = NULL,
                       title = function(fit) method_of(fit)$title,
                       groups_shown = function(fit) 10, table = format_terms,
                       cautions = function(fit) NULL,
                       details = function(fit) NULL,
                       working = observed_and_fitted,
                       interval_name = function(fit) method_of(fit)$interval,
                       interval_types = function(fit) {
                         c("profile", if (!is.null(error_df)) "symmetric")
                       },
                       error_df = NULL, least = function(fit) -Inf,
                       also_printed = NULL, region = NULL, has_region = NULL,
                       members = NULL, has_between = FALSE, totals = NULL,
                       if_total_is_open = NULL,
                       coefficients = NULL, comparison = NULL,
                       upgrade = identity, null_arguments = NULL,
                       own = NULL) {
  # mget() would pass a missing part on in silence.
  force(list(
    methods, group_noun, main_term, outline, reading, verdict, limits, pictures
  ))
  c(mget(names(formals())), own)
}

# The entry for a fit's method in its family's table.
method_of <- function(fit) {
  family_of(fit)$methods[[fit$method]]
}

observed_and_fitted <- function(summary, shown) {
  list(format_observations(shown))
}

interval_names <- function(fit) {
  rep_len(as.character(family_of(fit)$interval_name(fit)), group_count(fit))
}
