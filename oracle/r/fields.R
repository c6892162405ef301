# The fields that this implementation knows, for refuse_unknown. It stops at any other, because an
# opinion that skipped a field would be one on another model. Some, like `estimate`, are known to
# have no bearing on what it computes.
known_fields <- local({
  curve <- "model a50 slope a95 rate a50_descending slope_descending shape at_age rescale"
  gear <- "name area selectivity weight_at_age weighed_at_start time"
  term <- "weight active constants"
  constants <- "log_sigma two_pi log_observed coefficient"
  list(
    case = "masref title ages years sexes areas seasons conventions equilibrium plus_group removal
      populations fleets surveys environment links reference_points observations priors penalties
      estimate forecast",
    ages = "first plus",
    equilibrium = "method tolerance max_iterations",
    plus_group = "first_age last_age update",
    removal = "method max_f max_harvest season_fraction",
    populations = "name natural_mortality growth weight maturity fecundity female_share
      spawning_time f_before_spawning m_before_spawning recruitment movement movement_timing
      movement_rates adjacency habitat survival initial",
    populations.natural_mortality = "by values model maximum_age",
    populations.growth = "model l_inf k a0 a_min a_max l_min l_max c alpha beta age_zero",
    populations.weight = "model a b density_dependence at_age time spawning_at_age
      spawning_at_start",
    populations.maturity = curve,
    populations.fecundity = "model eggs_per_weight intercept slope",
    populations.recruitment = "model r0 steepness alpha beta c female_fraction distribution
      area_shares season_share deviations deviation_years sigma autocorrelation bias_correction
      bias_ramp spawning_output spawning_areas natal_area",
    populations.survival = "deviations sigma bias_correction",
    populations.initial = "numbers deviations sigma bias_correction first_recruits keeps_r0",
    fleets = paste(gear, "f catch initial_f initial_catch catch_unit retention discard_mortality"),
    fleets.selectivity = curve,
    fleets.retention = curve,
    surveys = paste(gear, "catchability"),
    surveys.selectivity = curve,
    environment = "name value",
    links = "name parameter series form coefficient",
    reference_points = "percentages biology_years dynamic_years mean_f_ages plus_group
      f_before_spawning m_before_spawning as_r2021_grid f_years f_measure f_pattern",
    observations = "file components length_bins recruitment_deviations initial_deviations
      survival_deviations full_densities",
    observations.components = paste(term, "name quantity population area fleet likelihood
      bias_correction cv sd catchability df n floor beta theta sigma length_cv"),
    observations.components.constants = constants,
    observations.recruitment_deviations = paste(term, "as_printed"),
    observations.recruitment_deviations.constants = constants,
    observations.initial_deviations = paste(term, "as_printed"),
    observations.initial_deviations.constants = constants,
    observations.survival_deviations = term,
    observations.survival_deviations.constants = constants,
    priors = "name parameter model weight active mean sd mean_log sd_log alpha beta shape rate lower
      upper means covariance",
    penalties = "name parameter model weight active",
    estimate = "parameter scale phase lower upper years ages seasons populations areas sexes
      shared",
    forecast = "years replicates f f_reference catch fleets rule rule_by_area interim_years
      recruitment implementation risk msy_years",
    forecast.f_reference = "point percentage share",
    forecast.fleets = "name f effort catch",
    forecast.rule = "f trigger limit f_min biomass max_change max_catch",
    forecast.recruitment = "from sigma autocorrelation correlation years",
    forecast.implementation = "bias sigma",
    forecast.risk = "f_limit biomass_limit biomass_target biomass f_target harvest_rate_limit
      harvest_rate_target neighbourhood catches"
  )
})
