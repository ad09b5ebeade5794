"""A plain tree-walking evaluator of MiniOOL, which the tests compare the compiler with.

It shares only the parser with the real implementation. Scope is decided by position: each variable
is visible from some offset in the text onward. A command runs as a generator that pauses before
each step, and `choose` says which side of a `|||` goes next.
"""

import operator
from fractions import Fraction
from functools import lru_cache

from loops_repl.core.source import Source
from loops_repl.core.syntax.tree import children
from loops_repl.languages.miniool.syntax import tree as t
from loops_repl.languages.miniool.syntax.parser import parse

OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: int(Fraction(a, b)),
    "%": lambda a, b: a - b * int(Fraction(a, b)),
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class EvalFailure(Exception):
    """Stands for an EvalError. Its argument is the offset where the underlined text ends."""


class TooLong(Exception):
    """The program takes too many steps, recurses too deeply, or makes too large a number."""


class Cell:
    def __init__(self, visible_from):
        self.visible_from = visible_from
        self.value = None


class Object:
    def __init__(self):
        self.fields = {}


class Closure:
    def __init__(self, node, scopes):
        self.node = node
        self.scopes = scopes


def find(name, offset, scopes):
    cells = (scope[name] for scope in scopes if name in scope)
    return next((cell for cell in cells if cell.visible_from <= offset), None)


def scope_start(command):
    """The offset from which a declared variable is visible. A procedure can see its own name."""
    return command.span.start if isinstance(command.value, t.Proc) else command.span.end


def declare(node, scopes):
    """Adds the variables that a body declares to the first scope."""
    if isinstance(node, t.Declare | t.Assign):
        name, offset = node.variable.name, scope_start(node)
        if isinstance(node, t.Declare) or not find(name, offset, scopes):
            scopes[0].setdefault(name, Cell(offset))
    elif isinstance(node, t.Program | t.Block | t.If | t.While | t.Parallel | t.Atom):
        for child in children(node):
            declare(child, scopes)


def value_text(value, around=()):
    if isinstance(value, Object):
        if value in around:
            return "{…}"
        fields = (f"{name}: {value_text(v, (*around, value))}" for name, v in value.fields.items())
        return "{" + ", ".join(fields) + "}"
    if isinstance(value, Closure):
        return f"proc({', '.join(filter(None, value.node[:2]))})"
    return "null" if value is None else str(value)


def debug_text(value):
    if isinstance(value, Closure):
        return f"Closure -> arg: {value.node.parameter}"
    kind = "ObjValue" if isinstance(value, Object) else "IntValue"
    return "Null" if value is None else f"{kind} -> {value_text(value)}"


parsed = lru_cache(1)(lambda text: parse(Source("test", text)))


def evaluate(text, choose=None):
    """Returns the program's output, and the offset where its error ends (None if no error)."""
    program, evaluator, scopes = parsed(text), Evaluator(choose), [{}]
    declare(program, scopes)
    try:
        evaluator.finish(t.Block(*program), scopes)
    except EvalFailure as failure:
        return evaluator.output, failure.args[0]
    return evaluator.output, None


def every_outcome(text, most=10_000):
    """What `evaluate` gives for each interleaving, found by trying every sequence of choices."""
    outcomes, waiting = set(), [[]]
    while waiting:
        if (most := most - 1) < 0:
            raise TooLong
        plan, made = waiting.pop(), []

        def choose(plan=plan, made=made):
            if len(made) >= len(plan):
                waiting.append([*made, 1])
            made.append(plan[len(made)] if len(made) < len(plan) else 0)
            return made[-1]

        outcomes.add(evaluate(text, choose))
    return outcomes


class Evaluator:
    def __init__(self, choose):
        self.choose = choose
        self.output = ""
        self.fuel = 1000
        self.depth = 0

    def finish(self, command, scopes):
        for _ in self.steps(command, scopes):
            pass

    def steps(self, command, scopes):
        self.fuel -= 1
        if self.fuel < 0:
            raise TooLong
        match command:
            case t.Block(commands):
                for inner in commands:
                    yield from self.steps(inner, scopes)
            case t.If(test, then, otherwise):
                yield
                if branch := then if self.holds(test, scopes) else otherwise:
                    yield from self.steps(branch, scopes)
            case t.While(test, body):
                yield
                while self.holds(test, scopes):
                    yield from self.steps(body, scopes)
                    yield
            case t.Parallel(left, right):
                sides = [self.steps(left, scopes), self.steps(right, scopes)]
                sides = [side for side in sides if next(side, "ended") is None]
                while sides:
                    yield
                    side = sides[self.choose() if len(sides) == 2 else 0]
                    if next(side, "ended"):
                        sides.remove(side)
            case _:
                yield
                self.step(command, scopes)

    def step(self, command, scopes):
        match command:
            case t.Declare(variable, value) | t.Assign(variable, value):
                cell = find(variable.name, scope_start(command), scopes)
                cell.value = self.value(value, scopes) if value else None
            case t.AssignField(owner, name, value):
                target, stored = self.value(owner, scopes), self.value(value, scopes)
                need(Object, target, owner).fields[name] = stored
            case t.Malloc(variable):
                need(type(None), self.value(variable, scopes), variable)
                find(variable.name, variable.span.start, scopes).value = Object()
            case t.Debug(value):
                line = debug_text(self.value(value, scopes))
                self.output += line + "\n"
            case t.Evaluate(value):
                self.value(value, scopes)
            case t.Atom(body):
                self.finish(body, scopes)

    def holds(self, test, scopes):
        match test:
            case t.Boolean(value):
                return value
            case t.Not(operand):
                return not self.holds(operand, scopes)
            case t.Logical("and", left, right):
                return self.holds(left, scopes) and self.holds(right, scopes)
            case t.Logical("or", left, right):
                return self.holds(left, scopes) or self.holds(right, scopes)
            case t.Comparison("==", left, right):
                return self.value(left, scopes) == self.value(right, scopes)
            case t.Comparison():
                return self.operate(test, scopes)
        return bool(need(int | None, self.value(test, scopes), test))

    def operate(self, node, scopes):
        left, right = self.value(node.left, scopes), self.value(node.right, scopes)
        if abs(need(int, left, node.left)) + abs(need(int, right, node.right)) > 10**60:
            raise TooLong
        if node.operator in "/%" and right == 0:
            raise EvalFailure(node.right.span.end)
        return OPERATORS[node.operator](left, right)

    def value(self, node, scopes):
        match node:
            case t.Number(value):
                return value
            case t.Null():
                return None
            case t.Name(name):
                return need(Cell, find(name, node.span.start, scopes), node).value
            case t.Negate(operand):
                return -need(int, self.value(operand, scopes), operand)
            case t.Arithmetic():
                return self.operate(node, scopes)
            case t.Field(owner, name):
                fields = need(Object, self.value(owner, scopes), owner).fields
                if name not in fields:
                    raise EvalFailure(node.span.end)
                return fields[name]
            case t.Proc():
                return Closure(node, scopes)
            case t.Call(callee, argument):
                closure, given = self.value(callee, scopes), self.value(argument, scopes)
                return self.call(need(Closure, closure, callee), given)

    def call(self, closure, argument):
        parameter, result, body, _ = closure.node
        scope = {parameter: Cell(0)}
        scope[parameter].value = argument
        scope[result] = Cell(0)
        scopes = [scope, *closure.scopes]
        declare(body, scopes)
        self.depth += 1
        if self.depth > 20:
            raise TooLong
        self.finish(body, scopes)
        self.depth -= 1
        return scope[result].value


def need(kind, value, node):
    if not isinstance(value, kind):
        raise EvalFailure(node.span.end)
    return value
