/* What assessment models commonly save, which `masref audit` checks and `masref run` does not write. */
SINGLE(MORTALITY, "f_at_age", CELL | STEP, "per step", "What all fleets together add to Z. `audit` checks it; `run` does not write it")
