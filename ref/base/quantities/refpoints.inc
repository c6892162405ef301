/* What `masref refpoints` writes. A row is for one population, for one area, or with both blank for
 * the whole system; none is a sum of the others. */
#define CURVE(name, unit, meaning) SINGLE(name, PLACE | MAS_BY_ITEM, unit, meaning "; `item` is F")
CURVE("ypr", "weight", "Yield per recruit")
CURVE("sbpr", "weight", "Female spawning biomass per recruit of either sex")
CURVE("spr", "proportion", "Spawning output per recruit over that at F = 0")
CURVE("equilibrium_yield", "biomass", "Catch of the equilibrium")
CURVE("equilibrium_yield_closed", "biomass", "Equilibrium recruits times each area's YPR without movement (MSY eq. 4, 5)")
CURVE("equilibrium_spawning_biomass", "biomass", "Female spawning biomass of the equilibrium")
CURVE("equilibrium_recruits", "numbers", "Recruits of the equilibrium")

#define POINT(name, yield, axes, meaning) \
    SINGLE("f_" name, axes, "per year", meaning) \
    SINGLE("status_" name, axes, "code", "0 found, 1 at or past the grid's edge, 2 does not exist; only if 0 are there other rows") \
    SINGLE("mean_f_" name, axes, "per year", "`f_" name "` as a mean over `mean_f_ages`") \
    SINGLE("ypr_" name, axes, "weight", "Yield per recruit there") \
    SINGLE("sbpr_" name, axes, "weight", "Female spawning biomass per recruit there") \
    SINGLE(yield, axes, "biomass", "Yield there") \
    SINGLE("spawning_biomass_" name, axes, "biomass", "Female spawning biomass there") \
    SINGLE("recruits_" name, axes, "numbers", "Recruits there")
POINT("msy", "msy", PLACE, "F of the largest equilibrium yield")
POINT("msy_closed", "msy_closed", PLACE, "F of the largest `equilibrium_yield_closed`")
POINT("max", "yield_max", PLACE, "F of the largest yield per recruit")
POINT("0_1", "yield_0_1", PLACE, "F where the slope of YPR is a tenth of that at 0")
POINT("spr", "yield_spr", PLACE | MAS_BY_ITEM, "F that leaves `item` percent of unfished spawning output per recruit")
POINT("depletion", "yield_depletion", PLACE | MAS_BY_ITEM, "F that leaves `item` percent of unfished spawning biomass")
POINT("med", "yield_med", PLACE, "F at which the median recruits per spawner just replaces the stock")
POINT("dynamic", "yield_dynamic", PLACE | MAS_BY_ITEM, "`f_spr` with the biology and mean recruits of `dynamic_years`")
POINT("crash", "yield_crash", PLACE, "The least F that leaves no recruits")

SINGLE("relative_f", PLACE | MAS_BY_YEAR, "ratio", "The year's F over `f_msy`")
SINGLE("relative_spawning_biomass", PLACE | MAS_BY_YEAR, "ratio", "The year's female spawning biomass over `spawning_biomass_msy`")
SINGLE("depletion_at_overall_msy", MAS_BY_POPULATION, "proportion", "Spawning biomass at the whole system's `f_msy`, over unfished")
SINGLE("overfished_at_overall_msy", MAS_BY_POPULATION, "0 or 1", "1 if that is below the population's own `spawning_biomass_msy`")
SINGLE("surface_yield", PLACE | MAS_BY_ITEM, "biomass", "Equilibrium yield, by population and area and overall; `item` is each area's F, with spaces between")
SINGLE("surface_spawning_biomass", PLACE | MAS_BY_ITEM, "biomass", "Its female spawning biomass, by population and area")
SINGLE("optimal_f", MAS_BY_AREA, "per year", "The F by area that gives the largest total yield")
SINGLE("optimal_yield", PLACE, "biomass", "Yield there")
SINGLE("optimal_depletion", MAS_BY_POPULATION, "proportion", "Spawning biomass there, over unfished")
SINGLE("optimal_status", 0, "code", "0 found, 1 an area's F is at the grid's edge, 2 there is no yield")
