"""A stock of three ages, whose answers can be worked in a test."""
import math

GROWN = dict(weight={"model": "allometric", "a": 1e-5, "b": 3},
             growth={"model": "von_bertalanffy", "l_inf": 80, "k": 0.3, "a0": -0.4})


def by(axes, values):
    return {"by": axes.split(), "values": values}


def at_age(*values):
    return {"model": "empirical", "at_age": by("age", values)}


def cod(**changes):
    return {"name": "cod", "natural_mortality": 0.2, "weight": at_age(1, 2, 4),
            "maturity": at_age(0, 0.6, 1), "spawning_time": 0.3,
            "recruitment": {"model": "mean", "r0": 1000, "female_fraction": 0.4}, **changes}


def curve(steepness, r0=1000, **more):
    return {"model": "beverton_holt", "r0": r0, "steepness": steepness, "female_fraction": 0.4,
            **more}


def trawl(**changes):
    fleet = {"name": "trawl", "selectivity": at_age(0.3, 1, 1), "f": 0.1, **changes}
    return {key: value for key, value in fleet.items() if value is not None}


def stock(*populations, **changes):
    return {"masref": 1, "ages": {"first": 1, "plus": 3}, "years": {"first": 1991, "last": 1993},
            "populations": populations or [cod()], "fleets": [trawl()], **changes}


def per_recruit(f, selectivity=(0.3, 1, 1)):
    """Yield and female spawning biomass, by SDD eq. 74 and 77."""
    alive, caught, spawners = 1, 0, 0
    for age, (chosen, weight, mature) in enumerate(zip(selectivity, (1, 2, 4), (0, 0.6, 1))):
        z = 0.2 + f * chosen
        numbers = alive / (1 - math.exp(-z)) if age == 2 else alive
        caught += numbers * weight * f * chosen / z * (1 - math.exp(-z))
        spawners += 0.4 * numbers * weight * mature * math.exp(-0.3 * z)
        alive *= math.exp(-z)
    return caught, spawners


def equilibrium_yield(f, steepness, selectivity=(0.3, 1, 1)):
    """Under curve(steepness), by SDD eq. 80."""
    (caught, spawners), unfished = per_recruit(f, selectivity), per_recruit(0)[1]
    recruits = 1000 * (4 * steepness - (1 - steepness) * unfished / spawners) / (5 * steepness - 1)
    return recruits * caught
