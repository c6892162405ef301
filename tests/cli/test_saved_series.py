"""Series that models commonly save and `run` does not write. Origin: analytic."""
from program import ProgramTest, example


class SavedSeries(ProgramTest):
    def setUp(self):
        super().setUp()
        self.case = example("starter.json")
        self.deviations = self.case["populations"][0]["recruitment"]["deviations"]["values"]

    def judge(self, column, values, status, command="audit"):
        case = self.write("case.json", self.case)
        lines = "".join(f"{2011 + i},{value!r}\n" for i, value in enumerate(values))
        table = self.write("series.csv", f"Year,{column}\n{lines}")
        words = ["audit", table, "--case", case] if command == "audit" else [command, case, table]
        self.masref(*words, "--strict", status=status)

    def test_depletion_is_the_females_biomass_over_the_unfished(self):
        rows = self.table("run", self.write("case.json", self.case))
        females = {name: [float(row["value"]) for row in rows
                          if row["quantity"] == name and row["sex"] == "female"]
                   for name in ["spawning_biomass", "unfished_spawning_biomass"]}
        right = [value / females["unfished_spawning_biomass"][0]
                 for value in females["spawning_biomass"]]
        for command in ["audit", "compare"]:
            self.judge("Depletion", right, 0, command)
            self.judge("Depletion", [*right[:-1], right[-1] * 1.001], 1, command)

    def test_deviations_are_the_cases(self):
        self.judge("RecDev", self.deviations, 0)
        self.judge("RecDev", [0.21, *self.deviations[1:]], 1)

    def test_a_year_without_a_deviation_lists_zero_or_the_ignored_value(self):
        self.case["populations"][0]["initial"] = {"first_recruits": "equilibrium"}
        for first, status in [(0, 0), (0.2, 0), (0.3, 1)]:
            self.judge("RecDev", [first, *self.deviations[1:]], status)
