"""Write checks.md from the record in codes.evidence: python docs/validation/checks_table.py"""

from pathlib import Path

from codes import editions, evidence

HEAD = """\
# What each check was validated against

A workbook says the same beside each of its checks. The figures, beside ours, are on the
[members' pages](../validation.md). A † marks what was compared with neither an outside figure nor the
standard's text; that holds for most clause numbers and for every load combination.

`checks_table.py` writes this page from `codes/evidence.py`.

| Edition | Check | Validated against | Except for (†) |
| --- | --- | --- | --- |
"""


def page() -> str:
    rows = []
    for name, edition in sorted(editions.built_in().items()):
        found: dict[evidence.Evidence, list[str]] = {}
        for topic in edition.topics():
            found.setdefault(evidence.by_topic().get((name, topic), evidence.NONE), []).append(topic)
        for each in sorted(found, key=lambda each: each == evidence.NONE):
            rows.append(f"| {name} | {', '.join(found[each])} | {each.source} | {each.open} |\n")
    for clause, each in evidence.OF_NO_EDITION.items():
        rows.append(f"| {clause} | required time | {each.source} | {each.open} |\n")
    return HEAD + "".join(rows)


if __name__ == "__main__":
    Path(__file__).with_name("checks.md").write_text(page(), "utf-8")
