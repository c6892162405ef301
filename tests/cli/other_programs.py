"""Small files in other programs' layouts, made for these tests from masref's own results."""
import json

from program import select


def r_statement(*words):
    """As R prints a vector of texts, four to a line."""
    return "".join(f"{'[' + str(start + 1) + ']':>4} "
                   + " ".join(f'"{word}"' for word in words[start:start + 4]) + "\n"
                   for start in range(0, len(words), 4)).lstrip()


def r_output(rows, ages, years):
    """Two populations in two areas, each with its fleet."""
    def printed(quantity, unit, **key):
        return [f"{value / unit:.15g}" for value in select(rows, quantity, **key)]

    text = "".join(r_statement(heading) + values for heading, values in [
        ("# Number of age classes (1:NAge)", f"[1] {ages}\n"),
        ("# Population numbers units for output", "[1] 1000\n"),
        ("# Population biomass units for output", "[1] 100\n"),
        ("# Units of female spawning biomass (kg) by area array", "[1] 1\n[1] 10 10\n")])
    text += "".join(r_statement("# Fleet =", fleet, "operates in Area=", fleet) for fleet in [1, 2])
    places = [dict(population=population, area=area) for population in "12" for area in "12"]
    for place in places:
        start = f"Population {place['population']} Unfished"
        numbers = select(rows, "unfished_numbers", sex="female", **place)
        biomass, = select(rows, "unfished_spawning_biomass", sex="female", **place)
        text += r_statement(f"{start} Equilibrium Female Numbers at Age in Area 1")
        text += " [1] " + " ".join(f"{value / 1000:.7g}" for value in numbers) + "\n"
        text += r_statement(f"{start} Female Spawning Biomass in Area {place['area']}")
        text += f"     [,1]\n[1,] {biomass / 10:.7g}\n"
    for title, quantity, unit, index in [
            ("(3.1.4) TOTAL MORTALITY", "total_mortality", 1, "Area="),
            ("(3.1.7) TOTAL MORTALITY", "total_mortality", 1, "Area="),
            ("(3.1.8) FISHERY CATCH BIOMASS AT AGE", "catch_biomass", 100, "Fleet="),
            ("(3.1.11) POPULATION NUMBERS AT AGE", "numbers", 1000, "Area="),
            ("(3.1.99) SOMETHING NEW", "weight", 1, "Area=")]:
        text += r_statement(title)
        for place in places:
            for year in range(1, years + 1):
                for gender, sex in enumerate(["female", "male"], 1):
                    text += r_statement("Year=", year, "Population=", place["population"], index,
                                        place["area"], "Gender=", gender, "By Age",
                                        *printed(quantity, unit, year=year, sex=sex, **place))
    text += r_statement("(3.1.3) FISHING MORTALITY")
    f, = printed("fishing_mortality", 1, population=1, fleet="fleet2", year=1)
    return text + r_statement("Year=", 1, "Fleet=", 2, "By Area", 0, f)


class Repeated(list):
    """The members of an object whose keys repeat."""


def dumps(item):
    if isinstance(item, (Repeated, dict)):
        pairs = item.items() if isinstance(item, dict) else item
        return "{" + ", ".join(f'"{key}": {dumps(value)}' for key, value in pairs) + "}"
    return f"[{', '.join(map(dumps, item))}]" if isinstance(item, list) else json.dumps(item)


def valued(**parameters):
    return {name: {"value": value} for name, value in parameters.items()}


def cpp_config():
    """One population in areas 3 and 5, with four ages and three years."""
    sexes = ["female", "male"]
    return Repeated([
        ("years", 3), ("seasons", 1), ("ages", [1, 2, 3, 4]), ("first_year", 1990),
        ("catch_season_offset", 0.25), ("analyst", ""), ("area", {"id": 3}), ("area", {"id": 5}),
        ("recruitment", {"id": 7, "model": "beverton_holt",
                         "parameters": valued(R0=900, h=0.7, sigma_r=0.4)}),
        ("growth", {"id": 1, "model": "von_bertalanffy_modified",
                    "parameters": valued(amin=1, amax=6, lmin=20, lmax=60, c=0.7, alpha_f=1e-5,
                                         alpha_m=2e-5, beta_f=3, beta_m=2.9),
                    "empirical_weight_at_age": [
                        {"data_object_type": "catch_empirical_weight_at_age",
                         "sex": "undifferentiated", "values": [[[1, 2, 4, 8]]] * 3}]}),
        ("natural_mortality", {"id": 1, "parameters": {"value": [0.5, 0.4, 0.3, 0.3]}}),
        ("fishing_mortality", {"id": 4, "parameters": {"value": [[0.1], [0.2], [0.3]]}}),
        ("selectivity", {"id": 1, "model": "double_logistic", "parameters": valued(
            alpha_asc=2, beta_asc=4, alpha_desc=4, beta_desc=0.5)}),
        ("selectivity", {"id": 2, "model": "logistic", "parameters": valued(a50=1.5, s=0.3)}),
        ("selectivity", {"id": 3, "model": "age_based",
                         "parameters": valued(s=[0.1, 0.2, 0.6, 1])}),
        ("movement", {"id": 1, "recruits": [[[1, 0], [0.5, 0.5]]],
                      "female": [[[0.9, 0.1], [0.3, 0.7]]], "male": [[[0.8, 0.2], [0.4, 0.6]]]}),
        ("population", {
            "id": 1, "sex_ratio": 0.4, "hcr": "none",
            "movement": [{"year": year, "id": 1} for year in [1, 2, 3]],
            "maturity": [{"sex": "females", "area": area, "value": [0.1, 0.5, 1, 1]}
                         for area in [3, 5]],
            "parameters": {
                "growth": {"id": 1}, "recruitment": [{"id": 7, "area": area} for area in [3, 5]],
                "natural_mortality": [{"id": 1, "area": area, "sex": sex}
                                      for area in [3, 5] for sex in sexes],
                "initial_deviations": [{"area": 3, "sex": "male", "value": [0, 0.1, 0.2, 0.3]}]}}),
        ("likelihood_component", {"id": 1, "model": "lognormal"}),
        ("likelihood_component", {"id": 2, "model": "multinomial_robust"}),
        ("fleet", {"id": 1, "fishing_mortality": [{"id": 4, "area": 5}],
                   "selectivity": [{"id": 1, "area": 5}],
                   "likelihood_components": [{"id": 1, "component": "biomass_comp"}]}),
        ("survey", {"id": 1, "parameters": valued(q=0.01),
                    "selectivity": [{"id": 2, "area": 3}, {"id": 3, "area": 5}],
                    "likelihood_components": [{"id": 2, "component": "age_comp"}]})])


def cpp_data():
    return Repeated([
        ("data_object", {"data_object_type": "catch_biomass", "id": 1, "missing_value": "-999",
                         "value": [[150], [-999], [300]], "observation_error": [[0.1]] * 3}),
        ("data_object", {"data_object_type": "survey_proportion_at_age", "id": 1,
                         "value": [[[0.2, 0.3, 0.1, 0.4]]] * 3, "sample_size": [[50]] * 3}),
        ("data_object", {"data_object_type": "catch_mean_size_at_age", "id": 1})])


ESTIMATES = {"beverton_holt_log_R0_7": 7.0, "fishing_mortality[2][0]_4": 0.45, "survey_q_1": 0.02,
             "recruitment_deviations[1]_7": 0.25, "logistic_selectivity_s_2": 0.35,
             "idevsf_1_a_5": 0.0, "something_else_9": 1.0}


def cpp_output(rows, oldest_layout=False):
    """With no rows, only the estimates."""
    def array(quantity, **key):
        return {"value" if oldest_layout else "values": [
            [select(rows, quantity, year=year, **key)] for year in [1990, 1991, 1992]]}

    def sex_block(**key):
        return Repeated([("initial_f", 0.05)] + ([
            ("N" if oldest_layout else "numbers_at_age", array("numbers", **key)),
            ("length_at_season_start", array("length", **key)),
            ("length_at_season_start", array("weight", **key)),
            ("recruits", array("recruits", **key)), ("redistributed_recruits", 0)] if rows else []))

    areas = [{"id": area, "females": sex_block(area=area, sex="female"),
              "males": sex_block(area=area, sex="male")} for area in [5, 3]]
    sizes = {"nyears": 3, "nseasons": 1, "nages": 4}
    parameters = [{"name": name, "value": value} for name, value in ESTIMATES.items()]
    if oldest_layout:
        return {**sizes, "estimated_parameters": Repeated(("parameter", one) for one in parameters),
                "population_dynamics": {"population": Repeated(
                    [("id", 1)] + [("area", area) for area in areas])}}
    parts = [{"name": name, "value": value} for name, item in [
        ("recruitment_likelihood", "recruitment_deviations.1"),
        ("catch_biomass_undifferentiated_fleet_1_likelihood_component", "catch_biomass.fleet1")]
        for value in select(rows, "objective", item=item)]
    return {"metrics": {"likelihood_components": parts},
            "estimated_parameters": {"parameters": parameters,
                                     "standard_deviation": {"values": [0.1] * len(parameters)}},
            "population_dynamics": {**sizes, "ages": [1, 2, 3, 4],
                                    "populations": [{"id": 1, "areas": areas}]}}
