"""Audits of files that FIMS wrote. Origin: outside program.

Each fault is confirmed here from the file's own numbers, without the audit."""
import json
from math import exp, log

from fims_model import MISSING, Json, named
from test_fims import FAULTS, FimsTest
from test_other_programs import OUTSIDE


class Files(FimsTest):
    def findings_of(self, name: str) -> dict[str, Json]:
        path = OUTSIDE / "fims" / name / "output.json"
        self.document = json.loads(path.read_text())
        self.result = self.verdict("audit", path, status=1)
        self.assert_accounted_for(self.result, self.document)
        findings = {finding["cause"]: finding for finding in self.result["findings"]}
        self.assertEqual(len(findings), len(self.result["findings"]))
        return findings

    def values(self, name: str) -> list[float]:
        entry = named(self.document["populations"][0], name)
        values: list[float] = entry.get("value") or [x["estimated_value"] for x in entry["values"]]
        return values

    def per_recruit(self, arrived_at: bool) -> float:
        """Of a file with a female share by age."""
        female, m = self.values("proportion_female"), self.values("mortality_M")
        last = len(female) - 1
        alive = [exp(-sum(m[arrived_at:age + arrived_at])) for age in range(last)]
        alive.append(alive[-1] * exp(-m[last - 1]) / (1 - exp(-m[last])))
        weights = named(self.document["growth"][0], "weight_at_age")["values"]
        return float(sum(fish * share * mature * weight["estimated_value"]
                         for fish, share, mature, weight
                         in zip(alive, female, self.values("proportion_mature_at_age"), weights)))

    def test_the_demo_has_only_the_unfished_plus_group(self) -> None:
        for name in ("demo", "demo-v0.9.3"):
            findings = self.findings_of(name)
            self.assertEqual(list(findings), ["fims_unfished_plus_group"])
            self.assertEqual((self.result["failed"], self.result["rows_not_checked"]), (1 + 31, 0))
            # Its biology is constant, so its unfished stock drifts to the equilibrium.
            unfished = self.values("unfished_spawning_biomass")
            self.assertAlmostEqual(findings[FAULTS["plus_group"]]["effect"]["spawning_biomass"],
                                   unfished[-1] / unfished[0] - 1, delta=1e-3)

    def test_two_fleets_have_all_three_faults(self) -> None:
        findings = self.findings_of("two-fleets")
        self.assertEqual(set(findings), set(FAULTS.values()))
        self.assertEqual(self.result["rows_not_checked"], 0)
        right, shifted = self.per_recruit(False), self.per_recruit(True)
        r0 = self.values("unfished_numbers_at_age")[0]
        self.assert_close(
            [findings[FAULTS["plus_group"]]["effect"]["spawning_biomass"] + 1,
             findings[FAULTS["per_recruit"]]["effect"]["reference_points"] + 1],
            [r0 * right / self.values("unfished_spawning_biomass")[0], shifted / right], 1e-5)
        # The recruits of the extra year have no deviation.
        [steep] = named(self.document["recruitment"][0], "logit_steep")["values"]
        logit = steep["estimated_value"]
        h, parents = 0.2 + 0.8 / (1 + exp(-logit)), self.values("spawning_biomass")[-2]
        curve = 4 * h * r0 * parents / (r0 * shifted * (1 - h) + parents * (5 * h - 1))
        self.assertLess(abs(log(self.values("expected_recruitment")[-1] / curve)), 1e-5)
        lists = self.document["density_components"][3]["density_component"]
        zeroed = [cell for cell, value in enumerate(lists["value"])
                  if value == 0 and lists["observed_values"][cell] != MISSING]
        self.assertEqual(zeroed, [year for year, count in enumerate(lists["observed_values"][::10])
                                  if count == MISSING])
        self.assertEqual(findings[FAULTS["cells"]]["failed"], len(zeroed))

    def test_the_failed_fit_is_flagged_with_its_reason(self) -> None:
        findings = self.findings_of("failed-fit")
        self.assertEqual(set(findings), {"failed_fit", *FAULTS.values()})
        self.assertIn("year 7, fleet spring has lengths but no ages",
                      findings["failed_fit"]["explanation"])

    def test_a_changed_value_is_caught_beside_the_faults(self) -> None:
        self.findings_of("two-fleets")
        self.assert_changes_are_caught(self.document, list(FAULTS.values()), every=13)
