"""The sentences that members, codes and analyses can put in the results, read from their source.

Those packages mark nothing for translation. So every string of theirs counts if it reads as words, unless it
is only raised, compared or looked up. Each of its sentences becomes a template for `stored` to recognise.
"""

import ast
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product

from reports.language.stored import sentences

TERMINAL_ONLY = re.compile(
    r"calibrate/(__init__|cli|output|running|results|study/(schema|toml)|space/row)"
    r"|members/core/(chart|display|drawing|errors|overrides|record|registry)|codes/editions"
    r"|members/input/(formula|function|units)|members/tables/(mentions|text|xlsx)"
)
"""The modules whose words never reach the results."""
LOOSE_WORDS = (
    "and", "or", "lower", "upper", "mean", "year", "month", "day", "Gas", "concrete", "dead", "yielding",
    *(f"class {kind}{n}" for kind in ("CC", "RC") for n in "123"),
    *(f"cost {each}" for each in ("high", "large", "low", "medium", "moderate", "normal", "small")),
    *(f"consequence {each}" for each in ("great", "high", "large", "low", "medium")),
    *(f"consequence {each}" for each in ("minor", "moderate", "small", "some")),
)  # fmt: skip
"""What reaches the results, and cannot be told from keys in the source."""
_SILENT_CALLS = {
    "suggest", "progress", "advance", "clause", "get", "getattr", "filterwarnings",
    "compile", "match", "fullmatch", "search", "findall", "sub", "split",
    "startswith", "endswith", "removeprefix", "removesuffix", "replace",
    "TypeVar", "ParamSpec", "ContextVar", "cast",
}  # fmt: skip
"""Functions whose text is a key, a pattern or a word for the terminal."""

_PLACE = re.compile(r"(?<!\{)\{(\w*)(:[^{}]*)?\}")
_PLACE_OF_SENTENCES = re.compile(r"(?<=[a-z]\.)(?=\{)|^\{\w+\}(?= [A-Z][a-z])")
"""Where whole sentences are put in: straight after a full stop, or before the first capital."""
_PROSE = re.compile(r"^[A-Z][a-z]{2,}(?![\w(])|\b[A-Za-z][a-z]+[,:]? | [a-z]{2,}\b|β")
"""A first word with a capital, a word beside a space, or β. A key has none of them."""
_FILLER = re.compile(r"\{\w+\}|\b(and|or|of|to|in)\b|\W")
"""A template of nothing else would fit any text."""

String = ast.Constant | ast.JoinedStr


def templates(source: str) -> Iterator[str]:
    """Those of one module, with a place for each value: "{name} stops at {most:n} mm" and the like."""
    tree = ast.parse(source)
    for string, is_option in _strings(tree, _for_errors(tree)):
        for wording in _wordings(string):
            for each in sentences(_PLACE_OF_SENTENCES.sub(" ", wording)):
                if (is_option or _PROSE.search(_PLACE.sub("0", each))) and _FILLER.sub("", each):
                    yield _numbered(each)


# Which strings count


def _strings(node: ast.AST, skipped: set[ast.AST], is_option: bool = False) -> Iterator[tuple[String, bool]]:
    """Each with whether it is one of several options, which counts even if it looks like a key."""
    if node in skipped:
        return
    if isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Constant) and isinstance(node.value, str)):
        yield node, is_option
    for part in _spoken_parts(node):
        yield from _strings(part, skipped, is_option or _offers_options(node))


def _spoken_parts(node: ast.AST) -> Sequence[ast.AST]:
    """The parts of a statement or an expression whose text can reach the results."""
    match node:
        case _ if _is_error(node):
            return []
        case ast.Expr(ast.Constant()) | ast.Assert() | ast.Compare() | ast.MatchValue():
            return []
        case ast.Assign([ast.Name("__all__" | "EXAMPLE")]) | ast.AnnAssign(ast.Name("EXAMPLE")):
            return []
        case ast.JoinedStr(parts):
            return [x.value for x in parts if isinstance(x, ast.FormattedValue) and not _either(x.value)]
        case ast.Subscript(ast.Name("Literal"), options):
            return [options]
        case ast.Subscript(container):
            return [container]
        case ast.Dict(keys, values):  # a key counts if it has a place or a full stop, as a caution has
            return [*(x for x in keys if x and re.search(r"\{|\.['\"]$", ast.unparse(x))), *values]
        case ast.Call(function, arguments, keywords) if _name(function) in _SILENT_CALLS:
            return [function, *(x for x in arguments if not isinstance(x, String)), *keywords]
    hints = (getattr(node, "annotation", None), getattr(node, "returns", None))
    return [x for x in ast.iter_child_nodes(node) if x not in hints or "Literal" in ast.unparse(x)]


def _offers_options(node: ast.AST) -> bool:
    match node:
        case ast.Subscript(ast.Name("Literal")):
            return True
        case ast.Call(ast.Attribute(_, "where"), [_, *options]):
            return all(isinstance(each, String) for each in options)
    return bool(_either(node))


def _either(node: ast.AST) -> list[str]:
    """Both texts of `"weak" if … else "safe"`, and none of anything else."""
    match node:
        case ast.IfExp(_, ast.Constant(str(first)), ast.Constant(str(second))):
            return [first, second]
    return []


def _is_error(node: ast.AST) -> bool:
    return isinstance(node, ast.Raise) or (isinstance(node, ast.Call) and _name(node.func).endswith("Error"))


def _for_errors(tree: ast.AST) -> set[ast.AST]:
    """The assignments of local names that go into nothing but errors."""
    found: set[ast.AST] = set()
    for function in (each for each in ast.walk(tree) if isinstance(each, ast.FunctionDef)):
        nodes = list(ast.walk(function))
        reads = [each for each in nodes if isinstance(each, ast.Name) and isinstance(each.ctx, ast.Load)]
        raised = {part for each in nodes if _is_error(each) for part in ast.walk(each)}
        # From the last to the first, since one such name may be made from another.
        for node in reversed([each for each in nodes if isinstance(each, ast.Assign | ast.AugAssign)]):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            names = {each.id for target in targets for each in ast.walk(target) if isinstance(each, ast.Name)}
            uses = [each for each in reads if each.id in names]
            if uses and raised.issuperset(uses):
                found.add(node)
                raised.update(ast.walk(node))
    return found


# From a string to its templates


def _wordings(string: String) -> list[str]:
    """With named places: one wording for each way in which its choices of words can fall."""
    if isinstance(string, ast.JoinedStr):
        return ["".join(each) for each in product(*map(_pieces, string.values))]
    text = str(string.value)
    if _PLACE.search(text):  # it is for str.format
        return [_PLACE.sub(lambda found: _place(found[1], found[2] or ""), text)]
    return _pieces(string)


def _pieces(part: ast.expr) -> list[str]:
    """What may stand for this part of an f-string."""
    if isinstance(part, ast.FormattedValue):
        format = ast.unparse(part.format_spec) if part.format_spec else ""
        return _either(part.value) or [_place(_name(part.value), format)]
    return [ast.literal_eval(part).replace("{", "{{").replace("}", "}}")]


def _place(name: str, format: str) -> str:
    name = name.strip("_").lower() or "value"
    return f"{{{name}:n}}" if re.search(r"[efg%,]'?$", format) else f"{{{name}}}"


def _name(node: ast.AST) -> str:
    """What to call the value of an expression."""
    match node:
        case ast.Name(name) | ast.Attribute(_, name):
            return name
        case ast.Subscript(_, ast.Constant(str(name))) if name.isidentifier():
            return name
        case ast.Call(ast.Attribute(inner, "lower" | "upper" | "replace" | "capitalize")):
            return _name(inner)
        case ast.Call(_, [inner, *_]) | ast.Subscript(inner) | ast.Call(inner):
            return _name(inner)
    return next((name for each in ast.iter_child_nodes(node) if (name := _name(each))), "")


def _numbered(template: str) -> str:
    """A second place called {value} becomes {value2}."""
    seen = Counter[str]()

    def renamed(found: re.Match[str]) -> str:
        name, format = found[1], found[2] or ""
        seen[name] += 1
        return found[0] if seen[name] == 1 else f"{{{name}{seen[name]}{format}}}"

    return _PLACE.sub(renamed, template)
