"""The objective, model averaging and Mohn's rho. Origin: outside program."""
import csv

from program import ProgramTest, select
from test_other_programs import OUTSIDE


def read(name):
    with open(OUTSIDE / name) as stream:
        return list(csv.DictReader(stream))


class OtherPrograms(ProgramTest):
    def test_the_objective_of_a_tmb_model(self):
        rows = self.table("run", OUTSIDE / "assamc" / "fit.json")
        self.assert_close(select(rows, "objective", item=""), [95466.2004253218], 1e-13)
        self.assertEqual(select(rows, "parameter_count"), [66])

    def test_aiccmodavg(self):
        for data in ["cement", "frog"]:
            models = f"akaike/{data}_models.csv"
            for average in read(f"akaike/{data}_averaged.csv"):
                criterion = average["criterion"]
                rows = self.table("ensemble", OUTSIDE / models, "--weights", criterion.lower())
                for quantity, column in [(criterion.lower(), criterion),
                                         ("model_weight", "w_" + criterion)]:
                    self.assert_close(select(rows, quantity),
                                      [float(model[column]) for model in read(models)], 1e-9)
                variance = {"old": "variance", "revised": "variance_revised"}[average["formula"]]
                self.assert_close(select(rows, "mean") + select(rows, variance),
                                  [float(average["average"]), float(average["se"]) ** 2], 1e-9)

    def test_icesadvice(self):
        years = read("mohn/shake.csv")
        for wanted in read("mohn/shake_rho.csv"):
            peels = [years[-1 - peel][f"peel{peel}"] for peel in range(1, int(wanted["peels"]) + 1)]
            rows = self.table("eval", "mohn_rho", "terminal=" + ",".join(peels),
                              "base=" + ",".join(year["base"] for year in years))
            self.assert_close(select(rows, "rho"), [float(wanted["rho"])], 1e-9)
