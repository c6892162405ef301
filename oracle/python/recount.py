"""A second opinion on `masref compare`, for a reference at the finest grain."""
import math
from dataclasses import dataclass

Row = dict[str, str]
INDICES = ("population", "area", "fleet", "sex", "age", "year", "season")


@dataclass
class Count:
    compared: int = 0
    failed: int = 0
    worst: float = 0.0  # among the failures, if there are any


def total(reference: list[Row], quantity: str, key: Row) -> float:
    return math.fsum(float(row["value"]) for row in reference if row["quantity"] == quantity
                     and all(row[index] == label for index, label in key.items()))


def wanted(reference: list[Row], row: Row) -> float:
    """A blank index is a total; a proportion is a share of the total over ages."""
    key = {index: row[index] for index in INDICES if row.get(index)}
    if not row["quantity"].endswith("_proportion"):
        return total(reference, row["quantity"], key)
    numbers = row["quantity"].replace("_proportion", "_numbers")
    all_ages = {index: label for index, label in key.items() if index != "age"}
    return total(reference, numbers, key) / total(reference, numbers, all_ages)


def recount(reference: list[Row], candidate: list[Row], rtol: float,
            atol: float) -> dict[str, Count]:
    counts: dict[str, Count] = {}
    for row in candidate:
        want, got = wanted(reference, row), float(row["value"])
        error = math.inf if math.isnan(got) else abs(got - want) / (abs(want) or 1)
        count = counts.setdefault(row["quantity"], Count())
        count.compared += 1
        if not abs(got - want) <= atol + rtol * abs(want):
            count.worst = max(error, count.worst) if count.failed else error
            count.failed += 1
        elif not count.failed:
            count.worst = max(error, count.worst)
    return counts
