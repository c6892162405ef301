"""Random settings of reference points, forecasts and objectives, to add to random cases."""
import collections
import itertools
import math

PLACE = ["population", "area", "fleet", "sex", "age", "year", "season"]
VALUE_LIKELIHOODS = ["lognormal", "normal", "student_t", "cauchy", "gamma"]
SHARE_LIKELIHOODS = ["multinomial", "robust_normal", "dirichlet_multinomial", "logistic_normal"]
BINS = {"proportion": ["age"], "sex_proportion": ["sex"], "length_proportion": ["item"],
        "sex_age_proportion": ["sex", "age"], "biomass_proportion": ["age"]}
CONSTANTS = {"lognormal": ["log_sigma", "two_pi", "log_observed"],
             "logistic_normal": ["log_sigma", "two_pi", "log_observed"],
             "normal": ["log_sigma", "two_pi"],
             "multinomial": ["coefficient"], "dirichlet_multinomial": ["coefficient"]}


def window(random, first, last):
    ends = sorted(random.randint(first, last) for _ in range(2))
    return dict(zip(["first", "last"], ends))


def add_reference_points(case, random):
    years, ages = case["years"], case["ages"]
    choices = {"biology_years": window(random, years["first"], years["last"]),
               "dynamic_years": window(random, years["first"], years["last"]),
               "f_years": window(random, years["first"], years["last"]),
               "f_pattern": "as_fished",
               "f_measure": random.choice(["apical", "mean"]),
               "mean_f_ages": window(random, ages["first"], ages["plus"])}
    block = {key: value for key, value in choices.items() if random.random() < 0.6}
    if block.get("f_measure") == "mean":
        block["mean_f_ages"] = choices["mean_f_ages"]
    block["percentages"] = [random.choice([12.5, 30, 45, 70])]
    if "plus_group" not in case and random.random() < 0.3:
        block["plus_group"] = False
    by_rates = any("movement_rates" in each for each in case["populations"])
    for key in ["f_before_spawning", "m_before_spawning"]:
        if len(case.get("seasons", [1])) == 1 and not by_rates and random.random() < 0.25:
            block[key] = random.random()
    case["reference_points"] = block


def add_forecast(case, random, years):
    """Adds the pattern and measure of F, and in half the cases an F that is a share of a reference
    point. That point may not exist. Returns whether the case now sets the forecast's F."""
    add_reference_points(case, random)
    if random.random() < 0.5:
        return False
    point = random.choice(["f_msy", "f_max", "f_0_1", "f_spr", "f_depletion", "f_med"])
    shares = [random.uniform(0.4, 1.2) for _ in range(years)]
    reference = {"point": point, **random.choice([{}, {"share": shares[0]}, {"share": shares}])}
    if point in ["f_spr", "f_depletion"]:
        reference["percentage"] = random.choice([37.5, 55, 70])
    case["forecast"] = {"f_reference": reference}
    return True


def with_constants(random, block, likelihood):
    if likelihood in CONSTANTS and random.random() < 0.5:
        block["constants"] = {flag: random.random() < 0.5 for flag in CONSTANTS[likelihood]
                              if random.random() < 0.8}
    return block


def weighed(random, block):
    if random.random() < 0.4:
        block["weight"] = random.uniform(0.2, 3)
    if random.random() < 0.1:
        block["active"] = False
    return block


def places_with_fish(random, cells, without):
    """A few places at a random grain, none of which has a total of 0."""
    kept = [name for name in PLACE
            if name not in without and (name in ["fleet", "year"] or random.random() < 0.4)]
    totals = collections.Counter()
    for cell in cells:
        totals[tuple(cell[name] for name in kept)] += float(cell["value"])
    found = [key for key, total in totals.items() if total > 1e-6]
    return [dict(zip(kept, key)) for key in random.sample(found, min(3, len(found)))]


def value_component(random, quantity, places):
    likelihood = random.choice(VALUE_LIKELIHOODS)
    component = {"quantity": quantity, "likelihood": likelihood, "cv": random.uniform(0.05, 0.3)}
    if likelihood == "lognormal":
        component["bias_correction"] = random.random() < 0.5
    if likelihood == "student_t":
        component["df"] = random.uniform(2, 9)
    if random.random() < 0.3:
        component["catchability"] = random.uniform(0.1, 2)
    own = [{}, {"cv": 0.17}] + [{"sd": 0.23}] * (likelihood == "lognormal")
    return component, [{**place, **random.choice(own)} for place in places]


def share_component(random, quantity, places, columns, bins):
    likelihood = random.choice(SHARE_LIKELIHOODS)
    component = {"quantity": quantity, "likelihood": likelihood}
    if likelihood == "logistic_normal":
        component["sigma"] = random.uniform(0.2, 0.9)
    else:
        component["n"] = random.uniform(20, 90)
    if likelihood == "multinomial" and random.random() < 0.5:
        component["floor"] = 0.03
    if likelihood == "dirichlet_multinomial":
        component[random.choice(["beta", "theta"])] = random.uniform(0.5, 30)
    if columns == ["item"]:
        component["length_cv"] = random.uniform(0.1, 0.3)
    own = [{}] + [{"n": 37}] * ("n" in component)
    sized = [{**place, **random.choice(own)} for place in places]
    return component, [{**place, **dict(zip(columns, labels))} for place in sized
                       for labels in itertools.product(*(bins[column] for column in columns))]


def add_observations(case, table, random):
    """Adds components for the run in `table`, and returns their rows, without values."""
    cells = collections.defaultdict(list)
    for row in table:
        cells[row["quantity"]].append(row)
    edges = [0, 12.5, 25, 40, 60]
    bins = {"age": range(case["ages"]["first"], case["ages"]["plus"] + 1),
            "sex": case.get("sexes", ["female", "male"]), "item": edges}
    forms = ["numbers", "biomass", "mean_weight", "proportion", "biomass_proportion"]
    forms += ["sex_proportion", "sex_age_proportion"] * (len(bins["sex"]) > 1)
    forms += ["length_proportion"] * all("growth" in each for each in case["populations"])
    choices = [(f"{kind}_{form}", f"{kind}_biomass", BINS.get(form, []))
               for kind in ["catch", "survey"] for form in forms]
    choices += [(f"discard_{form}", "discard_biomass", BINS.get(form, []))
                for form in ["numbers", "biomass", "proportion"] if cells["discard_biomass"]]
    choices += [(name, name, []) for name in ["exploitable_biomass", "spawning_biomass"]]
    components, rows = [], []
    for quantity, source, columns in random.sample(choices, 9):
        places = places_with_fish(random, cells[source], columns)
        if not places:
            continue
        component, own = (share_component(random, quantity, places, columns, bins)
                          if columns else value_component(random, quantity, places))
        with_constants(random, component, component["likelihood"])
        components.append(weighed(random, component))
        rows += [{"quantity": quantity, "value": "NA", **row} for row in own]
    case["observations"] = {"components": components, "length_bins": edges,
                            "full_densities": random.random() < 0.5}
    for kind in ["recruitment", "initial", "survival"]:
        as_printed = kind != "survival" and random.random() < 0.4
        block = {"as_printed": True} if as_printed else with_constants(random, {}, "normal")
        case["observations"][f"{kind}_deviations"] = weighed(random, block)
        for population in case["populations"]:
            if "deviations" in population.get(kind, {}) and not population[kind].get("sigma"):
                population[kind]["sigma"] = 0.4
    return rows


def spoil(rows, random):
    """Leaves values out, and moves shares off a sum of 1."""
    for row in rows:
        if row["value"] == "NA" or random.random() < 0.06:
            row["value"] = random.choice(["NA", "", "-999"])
        else:
            row["value"] = float(row["value"]) * random.uniform(0.99, 1)
    return rows


def add_priors(case, random):
    paths = [f"populations.{each['name']}.natural_mortality" for each in case["populations"]
             if not isinstance(each["natural_mortality"], dict)
             or "values" in each["natural_mortality"]]
    priors = [{"model": "normal", "mean": 0.3, "sd": 0.2},
              {"model": "lognormal", "mean_log": math.log(0.25), "sd_log": 0.6},
              {"model": "beta", "alpha": 2.5, "beta": 4},
              {"model": "gamma", "shape": 3, "rate": 7},
              {"model": "uniform", "lower": 0, "upper": 4}]
    penalties = [{"model": model} for model in ["squares", "sum", "differences"]]
    for key, blocks in [("priors", priors), ("penalties", penalties)]:
        chosen = [random.sample(paths, k + 1) for k in range(len(paths))]
        case[key] = [weighed(random, {"parameter": x, **random.choice(blocks)}) for x in chosen]
