"""masref run and masref convert."""
from program import CASES, EXAMPLES, ProgramTest, example, select


class Run(ProgramTest):
    def test_the_authors_tables_pass_from_text_and_from_json(self):
        """Origin: outside program."""
        for name, source in [("case-study-1", "case-study-1-r2018.json"),
                             ("asymmetric", "asymmetric-input.txt"),
                             ("late-maturity", "late-maturity-input.txt")]:
            table = CASES / f"{name}-r2018" / "expected.csv"
            self.masref("convert", EXAMPLES / source, "-o", "converted.json")
            for case in [EXAMPLES / source, "converted.json"]:
                verdict = self.verdict("compare", case, table, "--rtol", "1e-12")
                self.assertEqual(verdict["compared"], len(table.read_text().splitlines()) - 1)

    def test_the_design_conventions_do_not_give_the_authors_table(self):
        self.masref("compare", EXAMPLES / "case-study-1.json",
                    CASES / "case-study-1-r2018" / "expected.csv", status=1)

    def test_solve_agrees_with_a_tight_iteration(self):
        self.masref("convert", EXAMPLES / "asymmetric-input.txt", "-o", "asymmetric.json")
        case = example(self.folder / "asymmetric.json")
        case["equilibrium"] = {"method": "solve"}
        self.masref("run", self.write("solve.json", case), "-o", "solve.csv")
        case["equilibrium"] = {"method": "iterate", "tolerance": 1e-6, "max_iterations": 5000}
        done = self.masref("compare", self.write("iterate.json", case), "solve.csv",
                           "--rtol", "1e-11")
        self.assertEqual(done.stderr, "")

    def test_false_convergence_is_a_warning(self):
        done = self.masref("run", EXAMPLES / "late-maturity-input.txt")
        self.assertRegex(done.stderr, "warning: .*false convergence.*iterate 3")
        done = self.masref("run", EXAMPLES / "case-study-1-r2018.json")
        self.assertEqual(done.stderr, "")
        self.assertIn("after 48 and 88 iterations", done.stdout)
        self.assertIn("imbalance", done.stdout)

    def test_running_out_of_iterations_leaves_the_old_output(self):
        case = example("case-study-1-r2018.json")
        case["equilibrium"]["max_iterations"] = 87
        old = self.write("out.csv", "old")
        self.refuses(["run", self.write("case.json", case), "-o", old], "last distance was 0.1",
                     status=1)
        self.assertEqual(old.read_text(), "old")
        case["equilibrium"]["max_iterations"] = 88
        rows = self.table("run", self.write("case.json", case))
        self.assertEqual(select(rows, "initial_iterations"), [88])

    def test_bad_input_names_the_field(self):
        for key, value, parts in [
            ("natural_mortality", -0.2, ["populations.2.natural_mortality", "-0.2"]),
            ("movement", [[0.9, 0.1], [0.3, 0.8]], ["populations.2.movement", "1.1"]),
            ("natural_mortality", {"by": ["age"], "values": [0.2] * 7},
             ["populations.2.natural_mortality", "7", "10"]),
            ("spawning_tme", 0.2, ["spawning_tme", "spawning_time"]),
            ("growth", {"model": "von_bertalanffy", "l_inf": 80, "k": 0.2, "a0": 2},
             ["populations.2.growth", "length at age 1"]),
            ("natural_mortality", 0, ["populations.2.natural_mortality", "never die"]),
        ]:
            case = example()
            case["populations"][1][key] = value
            self.refuses(["run", self.write("bad.json", case)], "bad.json", *parts)
