"""The optimum of NOAA's model comparison case, as a TMB model found it. Origin: outside program."""
import csv

from program import ProgramTest, select
from test_other_programs import OUTSIDE


class Optimum(ProgramTest):
    def test_objective_spawning_biomass_and_standard_errors(self):
        rows = self.table("fit", OUTSIDE / "assamc" / "fit.json")
        with open(OUTSIDE / "assamc" / "fit-optimum.csv") as stream:
            want = list(csv.DictReader(stream))
        self.assert_close(select(rows, "objective", item=""), select(want, "objective"), 1e-10)
        for item, rtol in [("", 1e-5), ("se", 1e-3)]:
            got = select(rows, "spawning_biomass", population="stock", area="all", sex="female",
                         item=item)
            self.assert_close(got, select(want, "spawning_biomass", item=item), rtol)
