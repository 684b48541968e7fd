"""The keys by which a study gives a member its loads: outright, or as ratios.

A member that is given ratios, or `at_limit`, is loaded to its limit. Its actions keep their proportions, and
grow until the code is just met under the factors in force. That is how a factor reaches β.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from codes import Array
from members.input.errors import InputError, Refusal
from members.input.parameters import Parameter
from members.loading.actions import actions
from members.loading.effect import LoadEffect
from members.loading.effects import Effects
from members.loading.spellings import ALIAS_NAMES, by_action, result_names
from reports.records.message import message

Keys = Mapping[str, Array]
"""The values of the `load_keys` that a study gives."""


def ratio_keys() -> dict[str, str]:
    """The key of each action that can have a share of its own, beside the dead and the live load."""
    return {f"{name}_ratio": name for name in actions() if name not in ("dead", "live")}


def load_keys(effect: LoadEffect) -> dict[str, Parameter]:
    """A key for each action and each alias, then one for each effect of an action, and then the ratios."""
    loads = {name: effect.symbol_of(action, effect.force, "").name for name, action in actions().items()}
    for alias, name in effect.aliases.items():
        loads[alias] = message(
            "{load}, another name for the {action} load",
            load=message(ALIAS_NAMES[alias][1]),
            action=actions()[name].word,
        )
    ratios = {"load_ratio": message("variable/(dead + variable), at the limit")}
    for key, name in ratio_keys().items():
        ratios[key] = message(
            "Share of a further {action} load in the whole, at the limit", action=actions()[name].word
        )
    keys = {
        key: Parameter(key, text, effect.unit, types=(float, dict), usual=effect.usual)
        for key, text in loads.items()
    }
    for name, action in actions().items() if effect.others else ():
        for force, kind in effect.forces.items():
            text = effect.symbol_of(action, force, "").name
            keys[f"{name}.{force}"] = Parameter(f"{name}.{force}", text, kind.unit, usual=kind.usual)
    return keys | {key: Parameter(key, text, least=0, most=1) for key, text in ratios.items()}


def flat_keys(effect: LoadEffect, given: Mapping[str, Any]) -> dict[str, Any]:
    """The same keywords, with a key such as `wind.M` for each entry of a table, unless it has one."""
    flat = dict(given)
    for name in (*actions(), *effect.aliases):
        if not isinstance(table := given.get(name), Mapping):
            continue
        del flat[name]
        if not table:
            raise InputError(name, f"the table is empty. Give {' or '.join(effect.forces)}, or remove it.")
        for force, value in table.items():
            if force not in effect.forces:
                problem = f"this member cannot take that force. It takes {' and '.join(effect.forces)}."
                raise InputError(f"{name}.{force}", problem)
            flat.setdefault(effect.key(name, force), value)
    return flat


def ratios_in(keys: Keys) -> list[str]:
    return [key for key in ("load_ratio", *ratio_keys()) if key in keys]


def given_effects(
    effect: LoadEffect,
    keys: Keys,
    action: str | None,
    mentioned: Sequence[str],
    has_table: bool,
    of_parts: Keys,
) -> Effects:
    """The effects as the study gives them. Ratios give each action's share of their sum.

    A member carries the dead and the live load, and any other action that the study speaks of: among the
    `keys`, as the `action` of load_ratio, among the `mentioned` variables, or through the loads `of_parts`.
    """
    spoken = [*mentioned, *(key.partition(".")[0] for key in keys)]
    names = result_names(effect.aliases, spoken, bool(action or has_table))
    main = _shares(keys, action) if ratios_in(keys) else {**of_parts, **by_action(keys, effect.aliases)}
    carried = {"dead", "live", *main, *names, *(key.removesuffix("_error") for key in spoken)}
    names = {name: names.get(name, name) for name in actions() if name in carried}
    by_force = {
        effect.force: {name: keys.get(f"{name}.{effect.force}", main.get(name, 0.0)) for name in names}
    }
    for force in (each.force for each in effect.others):
        if any(key.endswith(f".{force}") for key in keys):
            by_force[force] = {name: keys.get(f"{name}.{force}", 0.0) for name in names}
    return Effects(effect, by_force, names)


def _shares(keys: Keys, action: str | None) -> dict[str, Array]:
    shares = {name: keys[key] for key, name in ratio_keys().items() if key in keys}
    rest = 1.0
    for share in shares.values():
        rest = rest - share
    rest, ratio = abs(rest), keys.get("load_ratio", 0.0)  # rounding may leave the rest just below zero
    variable = action or "live"
    return shares | {"dead": (1 - ratio) * rest, variable: shares.get(variable, 0.0) + ratio * rest}


def load_refusals(effect: LoadEffect, keys: Keys, action: str | None, required: bool) -> Iterator[Refusal]:
    """What is wrong with the keys together. Unless they are `required`, the loads may all be missing."""
    ratios = ratios_in(keys)
    loads = list(dict.fromkeys(key.partition(".")[0] for key in keys if key not in ratios))
    aliases = f" ({', '.join(effect.aliases)})" if effect.aliases else ""
    others = " or ".join(ratio_keys().values())
    fix = f"Give dead and live{aliases}, with any {others}; or load_ratio, with any further ratio."
    if ratios and loads:
        yield Refusal(ratios[0], f"this conflicts with {loads[0]}. {fix}")
    if len(further := [key for key in ratios if key != "load_ratio"]) > 1:
        problem = f"with {' and '.join(further[:-1])} it is more than the whole load. Reduce one."
        yield Refusal(further[-1], problem, sum(keys[key] for key in further) > 1 + 1e-9)
    for alias, name in effect.aliases.items():
        yield Refusal(name, f"{alias} is the same load. Remove one.", alias in keys and name in keys)
    if required and not keys:
        yield Refusal(next(iter(effect.aliases), "dead"), f"the loads are missing. {fix}")
    if required and not ratios and effect.needs_two_loads and (len(loads) < 2 or "dead" not in loads):
        yield Refusal("live" if "dead" in loads else "dead", f"this key is missing. {fix}")
    if action is not None and "load_ratio" not in keys:
        yield Refusal("action", "it says which action load_ratio is of. Add load_ratio, or remove it.")
