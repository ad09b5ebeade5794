"""Lists scopes and values for the front end's panel of variables.

Each scope, and each value that has members, gets a number: its `variablesReference`. The front end
sends that number back to ask for the contents.
"""

from collections.abc import Callable, Hashable, Iterator
from functools import partial
from itertools import islice
from typing import Any

from loops_kernel.debugger.breakpoint_hooks import Returned
from loops_repl.core.run.digits import abbreviate
from loops_repl.core.run.heap import Named
from loops_repl.core.run.probe import TOP_LEVEL, Call, Probe
from loops_repl.core.text import printable
from loops_repl.notebook.messages import Content

PAGE_SIZE = 200  # variables in one list. A longer list ends with `…`, which opens the next page


class Variables:
    """Reads the program's live state, so use it only during a pause or between cells."""

    def __init__(
        self, probe: Probe, numbers: Iterator[int], returned: Returned | None = None
    ) -> None:
        self._probe = probe
        self._returned = returned
        self._numbers = numbers  # never reused, so an outdated reference finds nothing
        self._lists: dict[int, Callable[[], list[Content]]] = {}
        self._references: dict[Hashable, int] = {}

    def top_level(self) -> list[Content]:
        return self._lists[self._reference(TOP_LEVEL, self._probe.top_level)]()

    def scopes(self, call: Call) -> list[Content]:
        """The call's scopes, innermost first. A value just returned to the call heads the first."""
        readers: dict[str, Callable[[], Named[Any]]] = {}
        for title, named in self._probe.scopes(call):
            while title in readers:  # JupyterLab tells them apart by name
                title = f"outer {title}"
            readers[title] = partial(list, list(named))
        readers[TOP_LEVEL] = self._probe.top_level
        scopes: dict[str, int] = {}
        for title, read in readers.items():
            key: Hashable = title if title == TOP_LEVEL else (id(call), title)
            if not scopes and (result := self._result_in(call)):
                key, read = (id(call), title), partial(list, [*result, *read()])
            scopes[title] = self._reference(key, read)
        return [
            {"name": printable(title), "variablesReference": number, "expensive": False}
            for title, number in scopes.items()
        ]

    def by_reference(self, number: int) -> list[Content] | None:
        return self._lists[number]() if number in self._lists else None

    def _result_in(self, call: Call) -> list[tuple[str, Any]]:
        returned = self._returned
        if returned and returned.result and returned.caller.key == call.key:
            return [(f"{returned.title} returned", returned.result.value)]
        return []

    def _reference(self, key: Hashable, read: Callable[[], Named[Any]], start: int = 0) -> int:
        """The number of the list that `read` returns.

        A key always gets the same number, since JupyterLab collapses a value whose number changes.
        """
        if key not in self._references:
            number = self._references[key] = next(self._numbers)
            self._lists[number] = partial(self._page, number, read, start)
        return self._references[key]

    def _page(self, number: int, read: Callable[[], Named[Any]], start: int) -> list[Content]:
        named = list(islice(read(), start, start + PAGE_SIZE + 1))
        page = [self._variable((number, row), *each) for row, each in enumerate(named[:PAGE_SIZE])]
        if named[PAGE_SIZE:]:
            page.append(
                _entry("…", "more", self._reference((number, PAGE_SIZE), read, start + PAGE_SIZE))
            )
        return page

    def _variable(self, key: Hashable, name: str, value: object) -> Content:
        shown, members = self._probe.show(value), partial(self._probe.members, value)
        text = shown if isinstance(shown, str) else abbreviate(shown)
        return _entry(name, text, self._reference(key, members) if any(members()) else 0)


def _entry(name: str, text: str, number: int) -> Content:
    """The entry has no `type` field, which JupyterLab would show in place of the value."""
    return {"name": printable(name), "value": printable(text), "variablesReference": number}
