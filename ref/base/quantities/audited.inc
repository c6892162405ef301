/* What assessment models commonly save, which `masref audit` checks and `masref run` does not write. */
SINGLE(MORTALITY, "f_at_age", CELL | STEP, "per step", "What all fleets together add to Z. `audit` checks it; `run` does not write it")
SINGLE(RECRUITMENT, "recruitment_deviation", PLACE | STEP, "log scale", "The year's deviation, with what carries over and before bias correction. `audit` checks it; `run` does not write it")
RATIO(SPAWNING_BIOMASS, "spawning_depletion", GROUP | STEP, "spawning_biomass", "unfished_spawning_biomass", "Spawning biomass over that of the unfished equilibrium. `audit` checks it; `run` does not write it")
