#!/usr/bin/env bash
# A Stock Synthesis report of 10 MB, audited with its page: the aim is under 2 s and 200 MB.
set -euo pipefail

# One has a number at age that is 1% too large, and one an M that is wrong in every year.
python3 "$MASREF_SOURCE/tests/cli/ss3_model.py" large >right.sso
awk '$11 == "B" && $8 == 2040 && !done { $20 *= 1.01; done = 1 } { print }' right.sso >one.sso
awk '/^[A-Z].* report:/ { section = $1 }
    section == "Natural_Mortality" && $11 == "B" { $20 *= 1.01 } { print }' right.sso >many.sso
echo "Bytes: $(wc -c <right.sso)"
for name in right one many; do
    /usr/bin/time --quiet --format "audit $name.sso: %e s (%U s of processor), %M kB" \
        ./masref audit $name.sso --html $name.html >report || true
    head -n 1 report
done
