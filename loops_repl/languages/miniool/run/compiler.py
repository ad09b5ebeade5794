"""Compiles a resolved tree to Python functions, which it builds with `ast`.

Each `proc` becomes one Python function, never nested in another procedure's. Its variables are
Python locals, named by `local_name`. A captured variable's local holds a box (see `values`), and an
inner procedure receives that box as an extra parameter. Top-level variables are entries of the
dictionary `top`. So the inner procedure of `proc(n, r): r = proc(by): n = n + by + extra` is
roughly

    def proc(by@2, n@1):
        n@1[0] = n@1[0] + by@2 + top["extra"]

Locals are faster than dictionary entries, so a loop at the top level caches top-level variables in
locals while it runs: see `_caching_loop`.

The code has almost no type checks. `sites` explains how errors are reported without them.
"""

import ast
from collections.abc import Container, Sequence
from itertools import takewhile
from typing import assert_never

from loops_repl.core.run.codegen import (
    MAX_EXPRESSION_DEPTH,
    MAX_STATEMENT_DEPTH,
    At,
    HelperFunctions,
    Module,
)
from loops_repl.core.run.hooks import Event
from loops_repl.core.source import Span
from loops_repl.core.syntax.tree import walk
from loops_repl.languages.miniool.check.resolver import Procedure, Resolution, Variable
from loops_repl.languages.miniool.run import saved_heap
from loops_repl.languages.miniool.run.flow import Flow, Step
from loops_repl.languages.miniool.run.sites import (
    Fallible,
    Site,
    Suspect,
    TruthTest,
    cannot_be_wrong,
)
from loops_repl.languages.miniool.syntax import tree
from loops_repl.languages.miniool.syntax.lexer import MiniOOLLexer
from loops_repl.languages.miniool.syntax.tree import Command, Condition, Expression, Name

_SUMS = {"+": ast.Add(), "-": ast.Sub()}
# For each operator: Python's operator, which is used when both operands are at least 0 and below
# _SMALL, and the name of the runtime function that handles all other operands.
_PRODUCTS = {
    "*": (ast.Mult(), "multiply"),
    "/": (ast.FloorDiv(), "divide"),
    "%": (ast.Mod(), "remainder"),
}
_SMALL = 1 << 512
_ORDERS = {"<": ast.Lt(), "<=": ast.LtE(), ">": ast.Gt(), ">=": ast.GtE()}
# `depth` measures how deeply the generated statements are nested. CPython allows many nested `if`s
# but few nested loops, so an `if` adds one level and a loop adds this many.
_LEVELS_PER_LOOP = 10


def local_name(variable: Variable) -> str:
    """The Python name of a variable: `x@2` is the `x` of a procedure nested two deep.

    The `@` keeps users' names apart from every other name in the generated code.
    """
    return f"{variable.name}@{variable.owner.depth}"


def _operand_local(depth: int, position: int) -> str:
    """The name of a temporary local that keeps an operand's value."""
    return f"operand{depth}.{position}"


class _LoopCache:
    """The top-level variables that one loop keeps in Python locals while it runs."""

    def __init__(self, excluded: Container[str]) -> None:
        self.excluded = excluded  # names that stay in `top`, as a call in the loop may use them
        self.locals: dict[str, str] = {}  # from a variable's name to its local's name


class Compiler:
    """Compiles one Python function, and records in `sites` each operation that may fail.

    `used_by_procedures` holds the top-level names that any procedure of the session mentions. If
    `hooked` is true, the code also reports each step to the run's Hooks.
    """

    def __init__(
        self,
        module: Module,
        resolution: Resolution,
        sites: dict[int, Site],
        used_by_procedures: Container[str],
        hooked: bool,
    ) -> None:
        self._module = module
        self._resolution = resolution
        self._sites = sites
        self._used_by_procedures = used_by_procedures
        self._hooked = hooked
        self._runs_once = False  # true while compiling top-level code outside any loop
        self._loop_cache: _LoopCache | None = None  # set while compiling a caching loop
        # Assignments that create the cache's locals at the start of the function, so that helper
        # functions can declare those locals `nonlocal`.
        self._cache_bindings: list[ast.stmt] = []
        self._helper_functions = HelperFunctions()
        self._calls_compiled = 0  # tells `_operation` whether an operand contains a call

    def top_level(self, commands: Sequence[Command]) -> ast.FunctionDef:
        """A function that runs top-level commands. If the last is an expression, it is returned."""
        at, body = self._module.nowhere, list[ast.stmt]()
        self._runs_once = True
        for command in commands:
            if names := self._resolution.hoisted.get(id(command)):
                body.append(at(ast.Expr, at.call("declare", at.constant(tuple(names)))))
            body += self._command(command, 0)
            if isinstance(command, tree.Evaluate) and saved_heap.has_records_after(command.span):
                restore, span = map(self._module.refer, (saved_heap.restore, command.span))
                arguments = span, at.name("value"), at.name("top")
                body.append(at.assign("value", at.call(restore, *arguments)))
        if isinstance(commands[-1], tree.Evaluate):
            body.append(at(ast.Return, at.name("value")))
        return at.function(
            "run", [], self._helper_functions.definitions + self._cache_bindings + body
        )

    def test(self, command: tree.If | tree.While) -> ast.FunctionDef:
        """A function that returns the outcome of a top-level command's test."""
        at = self._module.at(command.span)
        body = at(ast.Return, self._test(command, at))
        return at.function("run", [], [*self._helper_functions.definitions, body])

    def procedure(self, name: str, procedure: Procedure) -> ast.FunctionDef:
        """A function that takes the procedure's argument, then one box per captured variable."""
        node, variables = procedure.node, procedure.variables
        at, parameter = self._module.at(node.span), variables[node.parameter]
        body: list[ast.stmt] = []
        for variable in variables.values():
            is_given = variable is parameter and variable.name != node.result
            first: ast.expr = at.name(local_name(variable)) if is_given else at.constant(None)
            if variable.is_captured:
                body.append(at.assign(local_name(variable), at(ast.List, [first], ast.Load())))
            elif not is_given:
                body.append(at.assign(local_name(variable), first))
        heading = _heading(node)
        body += self._done(heading, "call", at)
        body += self._command(node.body, 0)
        if self._hooked:
            result = [self._local(variables[node.result], at)] if node.result else []
            body.append(at(ast.Expr, at.call("returning", self._module.refer(heading), *result)))
        if node.result:
            _return_directly(body, local_name(variables[node.result]))
            body.append(at(ast.Return, self._local(variables[node.result], at)))
        parameters = [local_name(variable) for variable in (parameter, *procedure.captured)]
        return at.function(name, parameters, self._helper_functions.definitions + body)

    def _command(self, command: Command, depth: int) -> list[ast.stmt]:
        at = self._module.at(command.span)
        if isinstance(command, tree.Simple):
            begin = [at(ast.Expr, self._begin(command.span, at))] if self._hooked else []
            return [*begin, *self._simple(command, at), *self._done(command.span, "statement", at)]
        if depth >= MAX_STATEMENT_DEPTH * _LEVELS_PER_LOOP:
            return [self._helper_functions.statement(at, lambda: self._command(command, 0))]
        match command:
            case tree.If(_, then, otherwise):
                yes = self._command(then, depth + 1)
                no = self._command(otherwise, depth + 1) if otherwise else []
                return [at(ast.If, self._test(command, at), yes, no)]
            case tree.While() if self._runs_once and not self._hooked:
                # Hooks read the variables from `top`, so hooked code must not cache them.
                return self._caching_loop(command, at)
            case tree.While(_, inner):
                # Without a `continue`, CPython 3.11 never finds a `while` hot enough to optimise.
                body = [*self._command(inner, depth + _LEVELS_PER_LOOP), at(ast.Continue)]
                return [at(ast.While, self._test(command, at), body, [])]
            case tree.Block(commands):
                inside = tree.ungrouped(commands)
                return [s for inner in inside for s in self._command(inner, depth)] or [
                    at(ast.Pass)
                ]
            case tree.Parallel():
                return self._parallel(command, at, depth)
            case tree.Atom(inner) if self._hooked:
                span = self._module.refer(command.span)
                enter, leave = (at(ast.Expr, at.call(f, span)) for f in ("begin_atom", "end_atom"))
                return [enter, *self._command(inner, depth), leave]
            case tree.Atom(inner):
                return self._command(inner, depth)
            case _:
                assert_never(command)

    def _caching_loop(self, loop: tree.While, at: At) -> list[ast.stmt]:
        """Compiles a top-level loop that keeps its variables in locals while it runs.

        `while i < 9 do i = i + 1` becomes

            i@0 = top["i"]
            try:
                helper0()  # while i@0 < 9: i@0 = i@0 + 1
            finally:
                top["i"] = i@0
            i@0 = None  # so that the local keeps no object alive

        The loop goes in a helper function because CPython can miss a `try` directly around a loop
        when a Ctrl-C arrives at the loop's head. A Ctrl-C cannot interrupt the assignments, because
        they contain no calls.
        """
        self._loop_cache = cache = _LoopCache(self._used_by_procedures if _has_call(loop) else ())
        self._runs_once = False
        run = self._helper_functions.statement(at, lambda: self._command(loop, 0))
        self._loop_cache, self._runs_once = None, True
        names = cache.locals.items()
        load = [at.assign(local, at.item("top", name)) for name, local in names]
        store_back = [
            at.assign(at.item("top", name, store=True), at.name(local)) for name, local in names
        ]
        clear = [at.assign(local, at.constant(None)) for _, local in names]
        self._cache_bindings += clear
        self._helper_functions.assigned.update(cache.locals.values())
        return [*load, at(ast.Try, [run], [], [], store_back or [at(ast.Pass)]), *clear]

    def _simple(self, command: tree.Simple, at: At) -> list[ast.stmt]:
        match command:
            case tree.Declare(name, value) | tree.Assign(name, value):
                stored = self._value(value, at, 0) if value else at.constant(None)
                return [at.assign(self._target(name, at), stored)]
            case tree.AssignField(owner, field, value):
                # MiniOOL evaluates the object before the right side, and Python after it. So the
                # object goes into a local first.
                site = self._site(command, [(owner, "owner")])
                return [
                    at.assign("owner", self._value(owner, at, 0)),
                    site.assign(site.item("owner", field, store=True), self._value(value, at, 0)),
                ]
            case tree.Evaluate(term):
                if isinstance(term, tree.Test):
                    return [at.assign("value", at.call("bool", self._condition(term, at, 0)))]
                return [at.assign("value", self._value(term, at, 0))]
            case tree.Skip():
                return [at(ast.Pass)]
            case tree.Debug(value):
                return [at(ast.Expr, at.call("debug", self._value(value, at, 0)))]
            case tree.Malloc(name):
                site, old = self._operation(command, [name], 0)
                return [at.assign(self._target(name, at), site.call("malloc", *old))]
            case _:
                assert_never(command)

    def _parallel(self, parallel: tree.Parallel, at: At, depth: int) -> list[ast.stmt]:
        """Compiles `|||` to a loop that runs whichever step the scheduler chooses next.

        The steps are numbered, and nested `if`s find the chosen one by binary search.
        `a = 1 ||| b = 2` becomes

            race0 = race(…)
            for step in race0:
                if step < 1:
                    top["a"] = 1
                else:
                    top["b"] = 2
        """
        race, flow = f"race{depth}", Flow(parallel)

        def dispatch(chosen: Sequence[Step], first: int, depth: int) -> list[ast.stmt]:
            if half := len(chosen) // 2:
                is_early = at.compare(at.name("step"), ast.Lt(), at.constant(first + half))
                early = dispatch(chosen[:half], first, depth + 1)
                late = dispatch(chosen[half:], first + half, depth + 1)
                return [at(ast.If, is_early, early, late)]
            if isinstance(chosen[0], tree.If | tree.While):
                passed = at.attribute(at.name(race), "passed", store=True)
                return [at.assign(passed, self._test(chosen[0], at))]
            return self._command(chosen[0], depth)

        if not flow.steps:
            return [at(ast.Pass)]
        start = at.call("race", self._module.refer(flow))
        body = dispatch(flow.steps, 0, depth + _LEVELS_PER_LOOP)
        return [at.assign(race, start), at(ast.For, at.target("step"), at.name(race), body, [])]

    def _test(self, command: tree.If | tree.While, at: At) -> ast.expr:
        """Compiles the test of an `if` or a `while`, with the calls to the hooks if needed."""
        test, span = self._condition(command.test, at, 0), command.test.span
        if not self._hooked:
            return test
        event = at.constant("loop" if isinstance(command, tree.While) else "branch")
        # `begin` returns None, so `begin(span) or test` calls the hook and then gives the test.
        outcome = at(ast.BoolOp, ast.Or(), [self._begin(span, at), test])
        return at.call("done", self._module.refer(span), event, at.call("bool", outcome))

    def _condition(self, condition: Condition, at: At, depth: int) -> ast.expr:
        """A Python expression that is truthy exactly when the condition holds."""
        if depth >= MAX_EXPRESSION_DEPTH:
            return self._helper_functions.expression(at, self._condition(condition, at, 0))
        match condition:
            case tree.Boolean(value):
                return at.constant(value)
            case tree.Not(operand):
                # Compiles to `False if operand else True`. With Python's `not`, CPython 3.13 would
                # lose the source position of a comparison in the operand.
                negated = self._condition(operand, at, depth + 1)
                return at(ast.IfExp, negated, at.constant(False), at.constant(True))
            case tree.Logical(operator, left, right):
                sides = [self._condition(side, at, depth + 1) for side in (left, right)]
                return at(ast.BoolOp, ast.And() if operator == "and" else ast.Or(), sides)
            case tree.Comparison("==", left, right):
                sides = [self._value(side, at, depth + 1) for side in (left, right)]
                return at.compare(self._visible(sides[0], at, depth), ast.Eq(), sides[1])
            case tree.Comparison(operator, left, right):
                site, sides = self._operation(condition, [left, right], depth)
                return site.compare(sides[0], _ORDERS[operator], sides[1])
            case tree.Number() | tree.Negate() | tree.Arithmetic():
                return self._value(condition, at, depth)
            case _:
                site, tested = self._operation(
                    TruthTest(condition, condition.span), [condition], depth
                )
                return site.call("truth", *tested)

    def _value(self, expression: Expression, at: At, depth: int) -> ast.expr:
        match expression:
            case Name(name):
                if variable := self._resolution.variables.get(id(expression)):
                    return self._local(variable, at)
                if local := self._cached_local(expression):
                    return at.name(local)
                # A read before the declaration must fail even if `top` has the name by then.
                # `top[None]` always raises KeyError.
                key = None if self._resolution.is_too_early(expression) else name
                site = self._site(expression, [])
                return site(ast.Subscript, at.name("top"), site.constant(key), ast.Load())
            case tree.Number(value):
                return at.constant(value)
            case tree.Null():
                return at.constant(None)
            case _ if depth >= MAX_EXPRESSION_DEPTH:
                return self._helper_functions.expression(at, self._value(expression, at, 0))
            case tree.Arithmetic(operator, left, right) if operator in _SUMS:
                site, sides = self._operation(expression, [left, right], depth)
                return site(ast.BinOp, sides[0], _SUMS[operator], sides[1])
            case tree.Arithmetic():
                return self._product(expression, depth)
            case tree.Negate(operand):
                site, operands = self._operation(expression, [operand], depth)
                return site(ast.UnaryOp, ast.USub(), *operands)
            case tree.Field(owner, name):
                site, operands = self._operation(expression, [owner], depth)
                return site(ast.Subscript, *operands, site.constant(name), ast.Load())
            case tree.Call(callee, argument):
                site, (function, given) = self._operation(expression, [callee, argument], depth)
                self._calls_compiled += 1
                if self._hooked:
                    given = site.call("begin_call", given, self._module.refer(expression.span))
                return site.call(function, given)
            case tree.Proc():
                procedure = self._resolution.procedures[id(expression)]
                boxes = [at.name(local_name(variable)) for variable in procedure.captured]
                return at.call("closure", at.name("unit"), self._module.refer(procedure), *boxes)
            case _:
                assert_never(expression)

    def _product(self, product: tree.Arithmetic, depth: int) -> ast.expr:
        """Compiles `*`, `/` or `%`, with a fast path for small operands that are not negative.

        `a * b` becomes `a * b if 0 <= a | b < _SMALL else multiply(a, b)`. The bitwise `|` tests
        both operands at once. An operand that is not a plain name or a small constant is stored
        with `:=`, so that it is evaluated only once.
        """
        site, sides = self._operation(product, [product.left, product.right], depth)
        operator, function = _PRODUCTS[product.operator]
        place = [self._module.refer(product.span)] if product.operator == "*" else []
        if self._runs_once or self._hooked:  # a fast path would cost more than it saves
            return site.call(function, *sides, *place)
        tested: list[ast.expr] = []
        for position, side in enumerate(sides):
            if isinstance(side, ast.Constant) and type(side.value) is int and side.value < _SMALL:
                continue
            if not isinstance(side, ast.Name | ast.NamedExpr):
                side = site(ast.NamedExpr, site.target(_operand_local(depth, position)), side)
            tested.append(side)
            sides[position] = site.name(side.target.id) if isinstance(side, ast.NamedExpr) else side
        quick = site(ast.BinOp, sides[0], operator, sides[1])
        if not tested:
            return quick
        bits = site(ast.BinOp, tested[0], ast.BitOr(), tested[1]) if tested[1:] else tested[0]
        low, high = site.constant(0), site.constant(_SMALL)
        are_small = site(ast.Compare, low, [ast.LtE(), ast.Lt()], [bits, high])
        return site(ast.IfExp, are_small, quick, site.call(function, *sides, *place))

    def _operation(
        self, operation: Fallible, operands: Sequence[Expression], depth: int
    ) -> tuple[At, list[ast.expr]]:
        """Records a Site for an operation that may fail. Returns its position and operands' code.

        An error message needs the value of each operand that may have the wrong type. If that value
        could not be read again after the failure, the code keeps it in a temporary local:
        `f(1) + 2` becomes `(operand0.0 := f(1)) + 2`.
        """
        suspects: list[Suspect] = []
        site, compiled, calls_after = self._site(operation, suspects), [], []
        for operand in operands:
            compiled.append(self._value(operand, site, depth + 1))
            calls_after.append(self._calls_compiled)
        for position, (operand, code) in enumerate(zip(operands, compiled, strict=True)):
            if cannot_be_wrong(operation, position, operand):
                continue
            is_top_level = (
                isinstance(operand, Name) and id(operand) not in self._resolution.variables
            )
            if isinstance(code, ast.Name):
                suspects.append((operand, code.id))
            elif is_top_level and calls_after[position] == self._calls_compiled:
                # No later operand contains a call, so `top` will still hold the same value.
                suspects.append((operand, None))
            else:
                local = _operand_local(depth, position)
                compiled[position] = site(ast.NamedExpr, site.target(local), code)
                suspects.append((operand, local))
        if calls_after[0] != self._calls_compiled:
            compiled[0] = self._visible(compiled[0], site, depth)
        return site, compiled

    def _visible(self, left: ast.expr, at: At, depth: int) -> ast.expr:
        """In hooked code, keeps a left operand in a local while the right one is evaluated.

        If the right operand calls a procedure with a race, the left one's value is part of the
        state, and `states` can read only locals.
        """
        if not self._hooked or isinstance(left, ast.Name | ast.Constant | ast.NamedExpr):
            return left
        return at(ast.NamedExpr, at.target(_operand_local(depth, 0)), left)

    def _site(self, operation: Fallible, suspects: list[Suspect]) -> At:
        at = self._module.at(operation.span)
        self._sites[at.line] = Site(operation, suspects)
        return at

    def _local(self, variable: Variable, at: At, store: bool = False) -> ast.expr:
        """Code that reads or assigns a procedure's variable, through its box if it is captured."""
        name = local_name(variable)
        if variable.is_captured:
            return at.item(name, 0, store)
        if store:
            self._helper_functions.assigned.add(name)
        return at.target(name) if store else at.name(name)

    def _target(self, name: Name, at: At) -> ast.expr:
        if variable := self._resolution.variables.get(id(name)):
            return self._local(variable, at, store=True)
        if local := self._cached_local(name):
            self._helper_functions.assigned.add(local)
            return at.target(local)
        return at.item("top", name.name, store=True)

    def _cached_local(self, name: Name) -> str | None:
        """The local in which the current loop caches a top-level variable, or None if uncached."""
        cache = self._loop_cache
        if not cache or name.name in cache.excluded or id(name) in self._resolution.undeclared:
            return None
        return cache.locals.setdefault(name.name, f"{name.name}@0")

    def _begin(self, span: Span, at: At) -> ast.expr:
        return at.call("begin", self._module.refer(span))

    def _done(self, span: Span, event: Event, at: At) -> list[ast.stmt]:
        if not self._hooked:
            return []
        return [at(ast.Expr, at.call("done", self._module.refer(span), at.constant(event)))]


def _has_call(loop: tree.While) -> bool:
    return any(isinstance(node, tree.Call) for node in walk(loop))


def _heading(proc: tree.Proc) -> Span:
    """The span of a procedure's heading, such as `proc(x, r)` or `proc x`.

    The lexer finds the colon that ends the heading, because a comment may contain a colon too.
    """
    source, start = proc.span.source, proc.span.start
    tokens = MiniOOLLexer(source).tokenize(source.text, index=start)
    *_, last = takewhile(lambda token: token.type != "COLON", tokens)
    return Span(source, start, last.end)


def _return_directly(body: list[ast.stmt], result: str) -> None:
    """Turns `result = e` into `return e` wherever it is the last thing that the body does."""
    match body[-1:]:
        case [ast.Assign([ast.Name(name)], value) as last] if name == result:
            body[-1] = At(last.lineno)(ast.Return, value)
        case [ast.If(_, then, otherwise)]:
            _return_directly(then, result)
            _return_directly(otherwise, result)
