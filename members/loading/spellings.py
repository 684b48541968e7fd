"""Older ways to give loads, which studies still use. No other module knows what they mean.

The concrete beams call their loads Mg, Mq and Mw, and their results do too where a study does. Some members
have statistics of their own for the dead and the live load alone, and only borrow the other actions.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from members.loading.actions import actions, errors
from members.records.symbols import Names, Symbol

MOMENT_ALIASES = {"Mg": "dead", "Mq": "live", "Mw": "wind"}
ALIAS_NAMES: Names = {
    "Mg": Symbol("Mg", "Dead-load moment"),
    "Mq": Symbol("Mq", "Live-load moment"),
    "Mw": Symbol("Mw", "Wind moment"),
}


def by_action(values: Mapping[str, Any], aliases: Mapping[str, str]) -> dict[str, Any]:
    """The same values, with the name of its action in place of each alias."""
    return {aliases.get(key, key): value for key, value in values.items()}


def result_names(aliases: Mapping[str, str], mentioned: Sequence[str], shared: bool) -> dict[str, str]:
    """The name in the results of each action that a study calls by name, or that it gets under an alias.

    Of the `mentioned` names, a later one settles a doubt. A study that uses no alias still gets the aliases,
    unless it names an action or uses a key of the `shared` loads.
    """
    without_alias = [f"{action}_ratio" for action in actions() if action not in aliases.values()]
    common = shared or any(name in actions() or name in without_alias for name in mentioned)
    uses_aliases = not common or any(name in aliases for name in mentioned)
    spoken = [*(aliases if uses_aliases else ()), *mentioned]
    return {aliases.get(name, name): name for name in spoken if name in aliases or name in actions()}


def borrowed_keys(
    aliases: Mapping[str, str], own_variables: Collection[str], given: Collection[str]
) -> set[str]:
    """The keys of the shared loads that a member with loads of its own has only borrowed.

    It borrows none once it is `given` any of them, or a table `loads`.
    """
    if not (aliases or "live" in own_variables):
        return set()
    own = {*own_variables, "dead_ratio", "live_ratio", *(f"{action}_ratio" for action in aliases.values())}
    keys = {*actions(), *errors(), "action", *(f"{action}_ratio" for action in actions())} - own
    return set() if keys.intersection(given) or "loads" in given else keys
