fish <- table_of(
  site = c("a", "a", "a", "a", "b", "b", "b"), pass = c(1, 1, 2, 3, 1, 1, 2),
  kind = c("trout", "eel", "trout", "trout", "trout", "trout", "trout")
)
tally <- function(...) suppressMessages(tally_catches(...))

test_that("zeros are supplied for passes fished, and only those", {
  expect_message(
    found <- tally_catches(pass, kind, fish[7:1, ], "site"),
    "stops before pass 3 at b"
  )
  expect_identical(found, table_of(
    site = rep(c("a", "b"), c(6, 4)),
    species = rep(c("eel", "trout", "eel", "trout"), c(3, 3, 2, 2)),
    pass = c(1:3, 1:3, 1:2, 1:2) + 0, catch = c(1, 0, 0, 1, 1, 1, 0, 0, 2, 1)
  ))
})

test_that("an empty pass is known from a later one, a marker or `fished`", {
  expect_message(
    found <- tally_catches(c("pass 1", "pass 3")), "caught nothing"
  )
  expect_identical(
    found, table_of(pass = paste("pass", 1:3), catch = c(1, 0, 1))
  )
  full <- tally(pass, kind, fish, "site", fished = 3)
  expect_identical(nrow(full), 12L)
  marked <- rbind(fish, table_of(site = "b", pass = 3, kind = NA))
  expect_identical(tally(pass, kind, marked, "site"), full)
  effort <- table_of(
    site = rep(c("c", "b", "a"), each = 3), pass = 1:3, effort = 1:9
  )
  found <- tally(pass, data = fish, by = "site", fished = effort)
  expect_identical(found$catch, c(2, 1, 1, 2, 1, 0, 0, 0, 0))
  expect_identical(found$effort, c(7:9, 4:6, 1:3))
})

test_that("it agrees with table(), and batches are added", {
  withr::local_seed(1)
  log <- table_of(
    day = as.Date("2020-06-01") + sample(c(0, 2, 7), 300, TRUE),
    kind = sample(letters[1:4], 300, TRUE), n = rpois(300, 3)
  )
  expect_close(tally(day, kind, log)$catch, table(log$day, log$kind))
  expect_close(
    tally(day, kind, log, count = n)$catch, xtabs(n ~ day + kind, log)
  )
})

test_that("nothing is lost in silence", {
  expect_refusal(tally(pass, kind, fish, "site", fished = 2), "row 4 is \"3\"")
  expect_refusal(
    tally(pass, kind, fish, c("site", "kind")), "must not hold the species"
  )
  expect_refusal(tally(c(1, 1), c("eel", NA)), "row 2 is NA")
  expect_refusal(tally(c(1, NA)), "row 2 is NA")
  expect_refusal(tally(1, fished = table_of(pass = c(1, 1))), "only one row")
})

test_that("words for no fish, numerals and spellings are understood", {
  found <- tally(c("I", "II", "Ⅲ"), c("eel", "eel", "no fish"))
  expect_identical(found$catch, c(1, 1, 0))
  expect_message(
    tally_catches(c("①", "②"), c("eel", "Eel")), "may be one species"
  )
})

test_that("a tally too large to hold is refused", {
  expect_refusal(
    tally(rep(1, 1e4), 1:1e4, data.frame(a = 1e4:1), "a"), "too many to hold"
  )
})

sized <- data.frame(
  site = rep(c("a", "b"), c(13, 2)), species = rep(c("eel", "ayu"), c(13, 2)),
  size = rep(c("large", "small"), c(7, 8)),
  pass = c(rep(1:2, 4:3), rep(1:3, 3:1), 1, 2)
)

test_that("a size class keeps its empty last pass", {
  tally <- quietly(tally_catches(pass, c(species, size), sized, site))
  expect_named(tally, c("site", "species", "size", "pass", "catch"))
  large <- tally$catch[tally$site == "a" & tally$size == "large"]
  expect_identical(large, c(4, 3, 0))
  expect_identical(nrow(tally), 3L * (3L + 2L))
  expect_message(
    tally_catches(pass, species, sized, c(site, size)), "belongs in `species`"
  )
})

test_that("`complete = FALSE` drops just the series that are all zero", {
  tally <- function(...) {
    tally_catches(pass, c("species", "size"), sized, "site", fished = 3, ...)
  }
  all <- tally()
  caught <- ave(all$catch, all$site, all$species, all$size, FUN = sum) > 0
  expect_equal(tally(complete = FALSE), all[caught, ], ignore_attr = TRUE)
  log <- data.frame(site = 1:2, species = c("eel", "no fish"), pass = 1)
  said <- conditions_of(tally_catches(pass, species, log, site, 1, 1, FALSE))
  expect_match(conditionMessage(said[[2]]), "has no rows: 2")
})

test_that("a class must be known for every fish, and may be called none", {
  log <- data.frame(species = "eel", clip = c("none", NA, "left"), pass = 1)
  expect_refusal(tally_catches(pass, species:clip, log), "row 2 is NA")
  expect_identical(tally_catches(pass, species:clip, log[-2, ])$catch, c(1, 1))
})

test_that("errors in `fished` name their rows", {
  fished <- data.frame(site = c("a", "b", "a", "a", "b"), pass = c(1, 1:2, 2:1))
  error <- expect_error(tally_catches(pass, NULL, sized, site, 1, fished))
  expect_identical(error$rows, 4:5)
  fished$site[2] <- NA
  expect_refusal(
    tally_catches(pass, NULL, sized, site, 1, fished), "`fished$site` must name"
  )
})
