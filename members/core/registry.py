"""Finding a member by its name in a study file."""

from functools import cache
from importlib import import_module
from importlib.metadata import entry_points
from pkgutil import iter_modules

from members.core.member import Member
from members.input.errors import InputError, match

ENTRY_POINTS = "calibeta.members"


@cache
def built_in() -> dict[str, str]:
    """The member "steel-column" lives in the module members.steel_column."""
    modules = iter_modules(import_module("members").__path__)
    return {each.name.replace("_", "-"): f"members.{each.name}" for each in modules if not each.ispkg}


def member_types() -> list[str]:
    """The built-in members, then those that other packages register."""
    return [*built_in(), *sorted(entry_points(group=ENTRY_POINTS).names - built_in().keys())]


def member_class(name: str) -> type[Member]:
    """The class that a study's `type` names."""
    name = name if name in built_in() else match(name, member_types(), "type")
    if name in built_in():
        candidates = vars(import_module(built_in()[name])).values()
        return next(
            each for each in candidates if isinstance(each, type) and getattr(each, "TYPE", "") == name
        )
    try:
        return entry_points(group=ENTRY_POINTS)[name].load()
    except (ImportError, AttributeError) as error:
        raise InputError("type", f"{name!r} could not be loaded ({error}). Reinstall its package.") from None
