"""Where the program is known to be wrong and R right. Each function goes when its fault does."""
import json


def one_year_windows(case):
    """A window takes its last year's plus-group size, density dependence and female fraction."""
    text = json.dumps(case["populations"])
    fractions = [each["recruitment"].get("female_fraction") for each in case["populations"]]
    if "plus_group" in case or "density_dependence" in text or "year" in json.dumps(fractions):
        block = case["reference_points"]
        for key in ["biology_years", "dynamic_years"]:
            last = block.get(key, case["years"])["last"]
            block[key] = {"first": last, "last": last}


def whole_robust_compositions(case):
    """The quantities to leave whole: SDD 72 is given the count of the bins that are not missing."""
    return [each["quantity"] for each in case["observations"]["components"]
            if each["likelihood"] == "robust_normal"]


def unfounded_verdicts(rows):
    """A population whose own MSY was not found is said not to be overfished."""
    found = [row["population"] for row in rows if row["quantity"] == "f_msy"]
    return [row for row in rows
            if row["quantity"] == "overfished_at_overall_msy" and row["population"] not in found]


def remains_at_the_crash(rows):
    """A refined crash may lie just short of the root, and leave a few fish in place of none."""
    return [row for row in rows
            if row["quantity"] in ["yield_crash", "spawning_biomass_crash", "recruits_crash"]]
