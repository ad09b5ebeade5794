"""What a session loses when classes are defined again."""

from loops_repl.languages.cool.check.classes import ClassTable


def outdated(table: ClassTable, redefined: set[str]) -> set[str]:
    """The classes of the table that are, or descend from, one of those being defined."""
    stale: set[str] = set()
    if table.keys() & redefined:
        for info in table.values():
            if info.name in redefined or (info.parent and info.parent.name in stale):
                stale.add(info.name)
    return stale


def holders(table: ClassTable, stale: set[str]) -> set[str]:
    """The static types whose values could be, or could lead to, an object of a stale class."""
    users: dict[str, list[str]] = {}  # for each type, the classes with an attribute of it
    for info in table.values():
        for attribute in info.all_attributes():
            users.setdefault(attribute.type, []).append(info.name)
    found: set[str] = set()
    waiting = list(stale)
    while waiting:
        for info in table[waiting.pop()].lineage():
            if info.name in found:
                break
            found.add(info.name)
            waiting += users.get(info.name, ())
    return found
