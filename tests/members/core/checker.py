"""A checker who has only the sheet: each formula is read as text and worked out from the lines above it."""

import math
import re

import pytest

FUNCTIONS = {
    "min": min, "max": max, "√": math.sqrt, "ln": math.log, "exp": math.exp, "abs": abs, "tan": math.tan,
    "sin": math.sin, "cos": math.cos, "log10": math.log10,
}  # fmt: skip
SIGNS = {"·": "*", "−": "-", "^": "**", ";": ",", "≤": "<=", "≥": ">=", "≠": "!=", "=": "==", "°": "*DEGREE"}
RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
TOKEN = re.compile(rf"[{RAISED}]+|[-+/()<>{''.join(SIGNS)}]|[^-+/()<>{''.join(SIGNS)}{RAISED}\s]+")


def evaluate(text, known):
    """A symbol that no line above defines raises KeyError."""
    words = []
    for token, following in zip(tokens := TOKEN.findall(text), [*tokens[1:], ""], strict=True):
        if token in FUNCTIONS and following == "(":
            words.append(f"FUNCTIONS[{token!r}]")
        elif token[0] in RAISED:
            words.append("**" + token.translate(str.maketrans(RAISED, "0123456789")))
        elif token[0].isdigit() or token in "+/()<>" or token in SIGNS:
            words.append(SIGNS.get(token, token))
        else:
            words.append(f"({({'π': math.pi} | known)[token]!r})")
    return eval(" ".join(words), {"FUNCTIONS": FUNCTIONS, "DEGREE": math.pi / 180})


def holds(condition, known):
    left, right = (evaluate(side, known) for side in re.split("[<>≤≥=≠]", condition))
    return evaluate(condition, known) or ("≠" not in condition and math.isclose(left, right, rel_tol=1e-6))


def recompute_substituted(line, shown):
    """A calculator gives the line's value from its numbers alone. They have five figures, so a difference of
    near neighbours is good only beside the size of its terms."""
    symbols = [token for token in TOKEN.findall(line.formula) if token in shown]
    assert bool(line.substituted) == (bool(symbols) and line.formula not in shown), line
    if line.substituted:
        slack = 1e-3 * max(abs(shown[each]) for each in symbols) if "−" in line.substituted else 1e-12
        assert evaluate(line.substituted, {}) == pytest.approx(line.value, rel=1e-3, abs=slack), line


def recompute(parts):
    """Check every line, and give the last of each check as the formulas alone make it from the lines that
    have none. Constants are written to six figures."""
    shown, carried, last = {}, {}, []
    for part in parts:
        for line in part.lines:
            assert bool(line.formula) != bool(line.source), line
            assert all(holds(each, shown) for each in line.conditions), line
            assert set(line.uses) <= shown.keys(), line
            value = line.value
            if line.formula:
                slack = 1e-6 if line.meaning.startswith("Equilibrium") else 1e-12
                assert evaluate(line.formula, shown) == pytest.approx(value, rel=2e-5, abs=slack), line
                value = evaluate(line.formula, carried)
                recompute_substituted(line, shown)
            if line.meaning.startswith("Equilibrium"):
                assert abs(line.value) < 1e-5, line
            shown[line.symbol], carried[line.symbol] = line.value, value
        last.append(value)
    return last[1:]
