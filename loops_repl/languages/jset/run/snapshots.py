"""The state as short text, for `%vars` and for those who watch a run."""

from itertools import islice

from loops_repl.core.run import hooks
from loops_repl.core.run.hooks import MAX_FRAMES, MAX_OBJECTS, HeapObject, Shown, Snapshot
from loops_repl.core.text import shorten
from loops_repl.languages.jset.run.environment import Binding, Macro, Scopes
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


def snapshot(scopes: Scopes) -> Snapshot:
    reached: dict[int, Object] = {}

    def shown(binding: Binding) -> Shown:
        binding = settled(binding)
        inside = (
            islice(binding.members, MAX_OBJECTS) if isinstance(binding, Compound) else [binding]
        )
        for item in inside:
            if isinstance(item, Object) and len(reached) < MAX_OBJECTS:
                reached[id(item)] = item
        if type(binding) is int:
            return binding
        return "macro " * isinstance(binding, Macro) + brief(binding)

    frames = []
    for scope in (scopes.stack[0], *scopes.stack[max(1, len(scopes.stack) - MAX_FRAMES + 1) :]):
        this = {"this": shown(scope.this)} if scope.this else {}
        variables = this | {name: shown(binding) for name, binding in scope.variables.items()}
        frames.append(hooks.Frame(scope.title.replace("`", ""), variables, scope.is_call))
    heap: list[HeapObject] = []
    while len(heap) < len(reached):
        current = list(reached.values())[len(heap)]
        fields = {key: shown(held) for key, held in current.fields.items()}
        if current.outer:
            fields[f"{current.of.outer}.this"] = shown(current.outer)
        heap.append(HeapObject(repr(current), fields))
    return Snapshot(tuple(frames), tuple(heap))
