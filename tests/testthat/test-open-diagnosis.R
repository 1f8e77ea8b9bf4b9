findings <- function(study) {
  causes <- summary(quietly(fit_jolly_seber(study)))$causes
  stats::setNames(causes$finding, causes$cause)
}

test_that("each field study shows the cause that Kato gave it", {
  expect_identical(unname(findings(jolly)), rep("no", 3))
  expect_identical(findings(field_studies$shijiki)[["poor_mixing"]], "yes")
  expect_identical(
    findings(field_studies$tomogashima)[["few_recaptures"]], "yes"
  )
  expect_identical(findings(field_studies$ohara)[["tag_loss"]], "possible")
})

test_that("fish that differ in catchability fail the test of mixing", {
  withr::local_seed(35)
  kinds <- lapply(c(0.1, 0.7), function(p) {
    draw_population(c(1500, rep(300, 6)), 0.8, p)$seen
  })
  found <- findings(recaptures_from_histories(do.call(rbind, kinds)))
  expect_identical(unname(found[1:2]), c("yes", "no"))
})

test_that("tags that fall off as they age are found", {
  withr::local_seed(36)
  seen <- draw_population(c(1500, rep(300, 7)), 0.85, 0.35)$seen
  # A fish that has shed its tag is taken for a new one.
  old <- col(seen) - max.col(seen, "first") > sample(2:4, nrow(seen), TRUE)
  tags <- rbind(seen & !old, seen & old)
  found <- findings(recaptures_from_histories(tags[rowSums(tags) > 0, ]))
  expect_identical(found[["tag_loss"]], "yes")
})

test_that("a study with nothing to test says that it cannot tell", {
  found <- findings(recaptures_from_histories(c("100", "010", "001"), 20))
  expect_identical(unname(found), c("unknown", "yes", "unknown"))
})

test_that("the summary ends with the causes in words", {
  lines <- capture.output(
    summary(quietly(fit_jolly_seber(field_studies$ohara)))
  )
  expect_snapshot(writeLines(lines[-seq_len(match("TEST 2 and 3", lines) - 1)]))
})

test_that("a study of very many occasions can be diagnosed", {
  withr::local_seed(3)
  study <- as_study(draw_population(c(200, rep(20, 499)), 0.7, 0.4))
  causes <- summary(quietly(fit_jolly_seber(study)))$causes
  expect_identical(causes$finding[causes$cause == "tag_loss"], "no")
})
