"""The state as short text, for `%vars` and for those who watch a run."""

from itertools import islice

from loops_repl.core.run.heap import HeapWalk, Named
from loops_repl.core.run.hooks import MAX_FRAMES, MAX_OBJECTS, Shown, Snapshot
from loops_repl.core.text import shorten
from loops_repl.languages.jset.run.environment import Binding, Macro, Scope, Scopes
from loops_repl.languages.jset.run.remainders import Remainder, settled
from loops_repl.languages.jset.syntax.printer import brief_source_of
from loops_repl.languages.jset.values import Compound, Object, in_brief, type_name


def brief(binding: Binding, most: int = 60) -> str:
    binding = settled(binding)
    if isinstance(binding, Macro):
        return brief_source_of(binding.expression, most)
    if isinstance(binding, Remainder):
        return brief_source_of(binding.tree, most)
    return in_brief(binding, most)


def with_fields(binding: Binding, most: int = 60) -> str:
    """As `brief`, but an object shows what it holds."""
    if not (isinstance(binding, Object) and binding.fields):
        return brief(binding, most)
    fields = [f"{key}: {brief(held)}" for key, held in islice(binding.fields.items(), most)]
    return shorten(f"{binding!r} {{{', '.join(fields)}}}", most)


def type_of(binding: Binding) -> str:
    binding = settled(binding)
    return type(binding).__name__ if isinstance(binding, Macro | Remainder) else type_name(binding)


class Snapshots(HeapWalk[Binding, Object]):
    def take(self, scopes: Scopes) -> Snapshot:
        stack = scopes.stack
        return self.walk(
            (scope.title.replace("`", ""), _variables(scope), scope.is_call)
            for scope in (stack[0], *stack[max(1, len(stack) - MAX_FRAMES + 1) :])
        )

    def show(self, value: Binding) -> Shown:
        value = settled(value)
        for item in islice(value.members, MAX_OBJECTS) if isinstance(value, Compound) else [value]:
            if isinstance(item, Object):
                self.refer(item)
        return value if type(value) is int else "macro " * isinstance(value, Macro) + brief(value)

    def fields(self, thing: Object) -> Named[Binding]:
        yield from thing.fields.items()
        if thing.outer:
            yield f"{thing.of.outer}.this", thing.outer

    def label(self, thing: Object, number: int) -> str:
        return repr(thing)  # an object has had its number since it was made


def _variables(scope: Scope) -> Named[Binding]:
    if scope.this:
        yield "this", scope.this
    yield from scope.variables.items()
