"""The examples of each release, run by this one: `make released`. It takes about two minutes.

Each release has a folder, named after its commit. `examples/` has the studies as they were released, and
`figures.json` what `figures` picks from the results that the release gave for them. Neither is ever edited. A
result that has since been corrected is named in CORRECTED, and on the manual's page about compatibility.

Give names, such as 993208a/committee, to run only those examples.
"""

import json
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from calibrate.study import Study

HERE = Path(__file__).parent
CORRECTED: dict[str, tuple[str, ...]] = {
    "993208a/concrete-column": ("beta",),  # it gives a length, so it is a model column
    # A series system is no safer than one of its modes:
    "1f0adfa/expression-system": ("beta",),
    "993208a/expression-system": ("beta",),
    "1f0adfa/service-house": ("beta",),
    "993208a/service-house": ("beta",),
    "1f0adfa/service-steel": ("solution", "utilisation"),
    "993208a/service-steel": ("solution", "utilisation"),
    "1f0adfa/strut-tie-phi": ("beta", "beta_before"),
    "993208a/strut-tie-shares": ("beta",),
}
"""For an example, the figures that are allowed to differ."""
TOLERANCE = 1e-4
OF_AN_OPTIMUM = 2e-3
"""An optimiser stops within its own tolerance, at a place that the last digit of any input can move."""
OF_ITS_ERROR = 0.5
"""For a sampled β: another processor rounds otherwise, which can move the point that is sampled about."""


def figures(results):
    """Lists of numbers by name, from the plain form of results.json."""
    found = {key: list(results[key].values()) for key in ("factors", "factors_rounded") if results[key]}
    cases = results["cases"]
    for key in ("beta", "beta_bound", "beta_before", "solution"):
        found[key] = [case[key] for case in cases]
    found["utilisation"] = [
        max((each["utilisation"] or 0 for each in case["checks"]), default=None) for case in cases
    ]
    for key in ("resistance", "resistance_mean", "ratio_reality"):
        found[key] = [case["values"].get(key) for case in cases]
    return {key: values for key, values in found.items() if any(each is not None for each in values)}


def differences(name, released):
    release, example = name.split("/")
    with TemporaryDirectory() as folder:
        Study.load(HERE / release / "examples" / f"{example}.toml").run().write(folder, report=False)
        results = json.loads(Path(folder, "results.json").read_bytes())
    now, tolerance = figures(results), OF_AN_OPTIMUM if "factors" in released else TOLERANCE
    changed = []
    for key in released.keys() - CORRECTED.get(name, ()):
        for number, (old, new) in enumerate(zip(released[key], now[key], strict=True)):
            noise = OF_ITS_ERROR * (results["cases"][number]["beta_error"] or 0) if key == "beta" else 0
            if (old is None) != (new is None) or (
                old is not None and abs(new - old) > max(tolerance * max(abs(old), 1), noise)
            ):
                changed.append(f"{name}: {key}[{number}] was {old}, and is {new}")
    return changed


if __name__ == "__main__":
    stored = {
        f"{path.parent.name}/{example}": released
        for path in sorted(HERE.glob("*/figures.json"))
        for example, released in json.loads(path.read_text("utf-8")).items()
    }
    names = sys.argv[1:] or list(stored)
    with ProcessPoolExecutor(2) as pool:
        changed = [text for texts in pool.map(differences, names, map(stored.get, names)) for text in texts]
    print("\n".join(changed) or f"The {len(names)} released examples give their released figures.")
    sys.exit(bool(changed))
