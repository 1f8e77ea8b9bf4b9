template:
  bootstrap: 5

reference:
  - title: Reading data
    contents: [read_survey, read_inp, tally_catches, saiho_data]
  - title: Removal surveys
    contents:
      - fit_depletion
      - fit_depletion_sites
      - fit_extraction
      - total_abundance
      - predict.saiho_depletion
      - predict.saiho_depletion_sites
  - title: A season of fishing
    contents: [fit_depletion_season, predict.saiho_depletion_season]
  - title: Marking in a closed population
    contents: [fit_petersen, fit_schnabel, fit_closed, predict.saiho_petersen]
  - title: The run past a trap
    contents: [fit_stratified_petersen, run_timing, tally_trap]
  - title: Tagging in an open population
    contents:
      - recaptures
      - recaptures_from_counts
      - fit_jolly_seber
      - fit_cjs
      - cumulative_survival
      - tagging_diagnosis
      - predict.saiho_cjs
  - title: Mortality of released fish
    contents:
      - fit_mortality
      - fit_tag_returns
      - fit_sightings
      - predict.saiho_mortality
  - title: Salmon returns
    contents: [fit_returns, return_sensitivity, predict.saiho_returns]
  - title: Planning a survey
    contents: [planning, print.saiho_plan]
  - title: Using any fit
    contents:
      - print.saiho_fit
      - plot.saiho_fit
      - tidy.saiho_fit
      - confint.saiho_fit
      - confidence_region
      - anova.saiho_fit
      - update.saiho_fit
      - saiho_dispersion
      - saiho_conditions

articles:
  - title: Getting started
    navbar: ~
    contents: [saiho, saiho-ja, your-data]
  - title: Lessons
    navbar: Lessons
    contents:
      - depletion
      - survey
      - season
      - trap
      - jolly-seber
      - mortality
      - sightings
      - returns
      - planning
  - title: Methods and evidence
    navbar: Methods and evidence
    contents: [methods, validation]
