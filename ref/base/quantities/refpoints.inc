/* What `masref refpoints` writes. A row is for one population, for one area, or with both blank for
 * the whole system; none is a sum of the others. */
#define CURVE(name, unit, meaning) SINGLE(REFERENCE_POINTS, name, PLACE | MAS_BY_ITEM, unit, meaning "; `item` is F")
CURVE("ypr", "weight", "Yield per recruit")
CURVE("sbpr", "weight", "Female spawning biomass per recruit of either sex")
CURVE("spr", "proportion", "Spawning output per recruit over that at F = 0")
CURVE("equilibrium_yield", "biomass", "Catch of the equilibrium")
CURVE("equilibrium_yield_closed", "biomass", "Equilibrium recruits times each area's YPR without movement (MSY eq. 4, 5)")
CURVE("equilibrium_spawning_biomass", "biomass", "Female spawning biomass of the equilibrium")
CURVE("equilibrium_recruits", "numbers", "Recruits of the equilibrium")

/* `what` is a mas_aspect without the prefix, and `at` is its point or NULL. */
#define ASPECT(what, at, name, axes, unit, meaning) ROW(REFERENCE_POINTS, name, axes, unit, meaning, .point = (at), .aspect = MAS_ASPECT_##what)
#define POINT(name, yield, axes, meaning) \
    ASPECT(F, name, "f_" name, axes, "per year", meaning) \
    ASPECT(CODE, name, "status_" name, axes, "code", "0 found, 1 at or past the grid's edge, 2 does not exist; only if 0 are there other rows") \
    ASPECT(MEAN_F, name, "mean_f_" name, axes, "per year", "`f_" name "` as a mean over `mean_f_ages`") \
    ASPECT(YPR, name, "ypr_" name, axes, "weight", "Yield per recruit there") \
    ASPECT(SBPR, name, "sbpr_" name, axes, "weight", "Female spawning biomass per recruit there") \
    ASPECT(YIELD, name, yield, axes, "biomass", "Yield there") \
    ASPECT(SPAWNERS, name, "spawning_biomass_" name, axes, "biomass", "Female spawning biomass there") \
    ASPECT(RECRUITS, name, "recruits_" name, axes, "numbers", "Recruits there")
POINT("msy", "msy", PLACE, "F of the largest equilibrium yield")
POINT("msy_closed", "msy_closed", PLACE, "F of the largest `equilibrium_yield_closed`")
POINT("max", "yield_max", PLACE, "F of the largest yield per recruit")
POINT("0_1", "yield_0_1", PLACE, "F where the slope of YPR is a tenth of that at 0")
POINT("spr", "yield_spr", PLACE | MAS_BY_ITEM, "F that leaves `item` percent of unfished spawning output per recruit")
POINT("depletion", "yield_depletion", PLACE | MAS_BY_ITEM, "F that leaves `item` percent of unfished spawning biomass")
POINT("med", "yield_med", PLACE, "F at which the median recruits per spawner just replaces the stock")
POINT("dynamic", "yield_dynamic", PLACE | MAS_BY_ITEM, "`f_spr` with the biology and mean recruits of `dynamic_years`")
POINT("crash", "yield_crash", PLACE, "The least F that leaves no recruits")

SINGLE(REFERENCE_POINTS, "relative_f", PLACE | MAS_BY_YEAR, "ratio", "The year's F over `f_msy`")
SINGLE(REFERENCE_POINTS, "relative_spawning_biomass", PLACE | MAS_BY_YEAR, "ratio", "The year's female spawning biomass over `spawning_biomass_msy`")
SINGLE(REFERENCE_POINTS, "depletion_at_overall_msy", MAS_BY_POPULATION, "proportion", "Spawning biomass at the whole system's `f_msy`, over unfished")
ASPECT(CODE, NULL, "overfished_at_overall_msy", MAS_BY_POPULATION, "0 or 1", "1 if that is below the population's own `spawning_biomass_msy`")
SINGLE(REFERENCE_POINTS, "surface_yield", PLACE | MAS_BY_ITEM, "biomass", "Equilibrium yield, by population and area and overall; `item` is each area's F, with spaces between")
SINGLE(REFERENCE_POINTS, "surface_spawning_biomass", PLACE | MAS_BY_ITEM, "biomass", "Its female spawning biomass, by population and area")
ASPECT(F, NULL, "optimal_f", MAS_BY_AREA, "per year", "The F by area that gives the largest total yield")
SINGLE(REFERENCE_POINTS, "optimal_yield", PLACE, "biomass", "Yield there")
SINGLE(REFERENCE_POINTS, "optimal_depletion", MAS_BY_POPULATION, "proportion", "Spawning biomass there, over unfished")
ASPECT(CODE, NULL, "optimal_status", 0, "code", "0 found, 1 an area's F is at the grid's edge, 2 there is no yield")
