"""The authors' own inputs, read and written again, as a program that counts lines sees them."""
import os
from pathlib import Path

from program import ProgramTest

OUTSIDE = Path(os.environ["MASREF_OUTSIDE_DATA"])
UNUSED = {"VerboseEquilibriumOutput", "MaxF", "FMesh", "Recruitment.sigmaR"}


def headers(lines):
    return [(number, line.split()[1].rstrip(",")) for number, line in enumerate(lines)
            if line.startswith("#")]


def numbers(lines):
    return [float(word) for line in lines for word in line.split()]


class WrittenInputs(ProgramTest):
    def test_each_block_is_on_the_same_line_with_the_same_values(self):
        for name in ["r-2018/case_study_v1_input.txt", "r-2021/test0.txt", "r-2021/test1.txt",
                     "r-2021/input_a0.txt"]:
            want = (OUTSIDE / name).read_text().splitlines()
            done = self.masref("convert", OUTSIDE / name, "--to", "r" + name[2:6])
            got = done.stdout.splitlines()
            self.assertEqual(headers(got), headers(want))
            starts = headers(got) + [(len(got), "")]
            for (start, block), (end, _) in zip(starts, starts[1:]):
                if block not in UNUSED:
                    values = numbers(got[start + 1:end])
                    self.assert_close(values, numbers(want[start + 1:end])[:len(values)], 1e-15)
