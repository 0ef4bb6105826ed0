"""Make a function, with its signature and its NumPy-style docstring, from the catalogue."""

import inspect
import textwrap
from collections.abc import Callable
from typing import Any, NamedTuple

from _mocd_nx.catalog import GRAPH, WEIGHT, Algorithm
from _mocd_nx.options import Option

_WIDTH = 88


class Form(NamedTuple):
    """One way in which a module offers any algorithm. In text, NAME stands for the algorithm's."""

    module: str
    name: str
    #: The parameters that may go by position. The first is the graph, and has no default.
    positional: tuple[Option, ...]
    #: The keywords that come before the algorithm's own.
    keywords: tuple[Option, ...]
    returns: str
    returns_doc: str
    example: str


def plain_form(algorithm: Algorithm) -> Form:
    """The form that `mocd_plugin` itself has."""
    result = algorithm.returns, algorithm.returns_doc, algorithm.example
    return Form("mocd_plugin", "NAME", (GRAPH,), (WEIGHT,), *result)


def make_function(
    form: Form, algorithm: Algorithm, body: Callable[[dict[str, Any]], Any]
) -> Callable[..., Any]:
    """The function passes `body` a dict of all its arguments, with the defaults filled in."""
    name, keywords = form.name.replace("NAME", algorithm.name), form.keywords + algorithm.options
    graph, *others = (_parameter(one, "POSITIONAL_OR_KEYWORD") for one in form.positional)
    others += (_parameter(one, "KEYWORD_ONLY") for one in keywords)
    parameters = [graph.replace(default=graph.empty), *others]
    signature = inspect.Signature(parameters, return_annotation=form.returns)

    def function(*args: Any, **kwargs: Any) -> Any:
        try:
            bound = signature.bind(*args, **kwargs)
        except TypeError as error:
            raise TypeError(f"{name}() {error}") from None
        bound.apply_defaults()
        return body(bound.arguments)

    function.__name__ = function.__qualname__ = name
    function.__module__, function.__doc__ = form.module, _docstring(form, algorithm)
    function.__signature__ = signature  # type: ignore[attr-defined]
    # networkx compiles a wrapper from the signature, and takes its defaults from these.
    function.__defaults__ = tuple(option.default for option in form.positional[1:])
    function.__kwdefaults__ = {option.name: option.default for option in keywords}
    return function


def _parameter(option: Option, kind: str) -> inspect.Parameter:
    name, place = option.name, getattr(inspect.Parameter, kind)
    return inspect.Parameter(name, place, default=option.default, annotation=option.annotation)


def _docstring(form: Form, algorithm: Algorithm) -> str:
    parameters = form.positional + form.keywords + algorithm.options
    errors = {
        "ValueError": "An option is out of range, or a weight is negative or not finite.",
        "TypeError": "The graph is of no known kind, or a weight is not a number.",
    }
    sections = {
        "Parameters": [_entry(f"{one.name} : {one.accepts}", one.doc) for one in parameters],
        "Returns": [_entry(form.returns.replace("set[Any]", "set"), form.returns_doc)],
        "Raises": [_entry(*error) for error in errors.items()],
        "Examples": [textwrap.dedent(form.example).strip().replace("NAME", algorithm.name)],
    }
    blocks = ["\n".join([title, "-" * len(title), *lines]) for title, lines in sections.items()]
    details = textwrap.fill(algorithm.details, _WIDTH)
    return "\n\n".join([algorithm.summary, details, *blocks]) + "\n"


def _entry(head: str, text: str) -> str:
    return f"{head}\n{textwrap.indent(textwrap.fill(text, _WIDTH - 4), '    ')}"
