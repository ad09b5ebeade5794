"""A student's type checker, for the variant of `student` that checks a program before it runs."""

from loops_repl.languages.loops.syntax import tree as t


def check(program, wrong, fixes_types=False):
    def typed(wanted, node, types):
        match node:
            case t.Literal(value):
                found = type(value)
            case t.Name(name) if name not in types:
                raise wrong("Unbound Variable")
            case t.Name(name):
                found = types[name]
            case t.Unary(symbol, operand):
                found = typed(int if symbol == "-" else bool, operand, types)
            case t.Binary(symbol, left, right):
                typed(typed(bool if symbol == "and" else int, left, types), right, types)
                found = int if symbol in "+-*" else bool
        if wanted not in (None, found):
            raise wrong("type")
        return found

    def after(statements, types):
        types = dict(types)
        for node in statements:
            match node:
                case t.Assign(name, value):
                    types[name] = typed(types.get(name) if fixes_types else None, value, types)
                case t.Block(inner):
                    after(inner, types)
                case t.If(test, then, otherwise):
                    typed(bool, test, types)
                    first, second = after(t.body(then), types), after(t.body(otherwise), types)
                    types = dict(first.items() & second.items())
                case t.While(test, body):
                    typed(bool, test, types)
                    types = after(t.body(body), types)
                    typed(bool, test, types)
                case _:
                    typed(None, node.value, types)
        return types

    after(program.statements, {})
