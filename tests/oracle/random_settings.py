"""Random reference-point settings and objectives, to add to the random cases of the program."""
import collections
import itertools
import math

PLACE = ["population", "area", "fleet", "sex", "age", "year", "season"]
VALUE_LIKELIHOODS = ["lognormal", "normal", "student_t", "cauchy", "gamma"]
SHARE_LIKELIHOODS = ["multinomial", "robust_normal", "dirichlet_multinomial"]
BINS = {"proportion": "age", "sex_proportion": "sex", "length_proportion": "item"}


def window(random, first, last):
    ends = sorted(random.randint(first, last) for _ in range(2))
    return dict(zip(["first", "last"], ends))


def add_reference_points(case, random):
    years, ages = case["years"], case["ages"]
    choices = {"biology_years": window(random, years["first"], years["last"]),
               "dynamic_years": window(random, years["first"], years["last"]),
               "mean_f_ages": window(random, ages["first"], ages["plus"])}
    block = {key: value for key, value in choices.items() if random.random() < 0.6}
    block["percentages"] = [random.choice([12.5, 30, 45, 70])]
    if "plus_group" not in case and random.random() < 0.3:
        block["plus_group"] = False
    for key in ["f_before_spawning", "m_before_spawning"]:
        if len(case.get("seasons", [1])) == 1 and random.random() < 0.25:
            block[key] = random.random()
    case["reference_points"] = block


def weighed(random, block):
    if random.random() < 0.4:
        block["weight"] = random.uniform(0.2, 3)
    if random.random() < 0.1:
        block["active"] = False
    return block


def places_with_fish(random, cells, without):
    """A few places at a random grain, none of which has a total of 0."""
    kept = [name for name in PLACE
            if name != without and (name in ["fleet", "year"] or random.random() < 0.4)]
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


def share_component(random, quantity, places, column, bins):
    likelihood = random.choice(SHARE_LIKELIHOODS)
    component = {"quantity": quantity, "likelihood": likelihood, "n": random.uniform(20, 90)}
    if likelihood == "multinomial" and random.random() < 0.5:
        component["floor"] = 0.03
    if likelihood == "dirichlet_multinomial":
        component[random.choice(["beta", "theta"])] = random.uniform(0.5, 30)
    if column == "item":
        component["length_cv"] = random.uniform(0.1, 0.3)
    sized = [{**place, **random.choice([{}, {"n": 37}])} for place in places]
    return component, [{**place, column: label} for place, label in itertools.product(sized, bins)]


def add_observations(case, table, random):
    """Adds components for the run in `table`, and returns their rows, without values."""
    cells = collections.defaultdict(list)
    for row in table:
        cells[row["quantity"]].append(row)
    edges = [0, 12.5, 25, 40, 60]
    bins = {"age": range(case["ages"]["first"], case["ages"]["plus"] + 1),
            "sex": case.get("sexes", ["female", "male"]), "item": edges}
    forms = ["numbers", "biomass", "mean_weight", "proportion"]
    forms += ["sex_proportion"] * (len(bins["sex"]) > 1)
    forms += ["length_proportion"] * all("growth" in each for each in case["populations"])
    choices = [(f"{kind}_{form}", f"{kind}_biomass", BINS.get(form))
               for kind in ["catch", "survey"] for form in forms]
    choices += [(name, name, None) for name in ["exploitable_biomass", "spawning_biomass"]]
    components, rows = [], []
    for quantity, source, column in random.sample(choices, 7):
        places = places_with_fish(random, cells[source], column)
        if not places:
            continue
        component, own = (share_component(random, quantity, places, column, bins[column])
                          if column else value_component(random, quantity, places))
        components.append(weighed(random, component))
        rows += [{"quantity": quantity, "value": "NA", **row} for row in own]
    case["observations"] = {"components": components, "length_bins": edges,
                            "full_densities": random.random() < 0.5}
    for kind in ["recruitment", "initial"]:
        block = weighed(random, {"as_printed": random.random() < 0.5})
        case["observations"][f"{kind}_deviations"] = block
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
