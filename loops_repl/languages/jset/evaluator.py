"""Expressions to values, or to remainders where names are unknown.

A part that may never run, such as a branch of `u ? a : b` with `u` unknown, is evaluated
*tentatively*: known names are filled in, but calls and errors are left in the remainder.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, assert_never, cast

from loops_repl.core.diagnostics import LanguageError, did_you_mean, error
from loops_repl.core.hooks import Hooks
from loops_repl.core.integers import within_limit
from loops_repl.core.source import Span
from loops_repl.languages.jset import objects, operators
from loops_repl.languages.jset import syntax as s
from loops_repl.languages.jset.classes import Class
from loops_repl.languages.jset.nodes import Node, changed, rewrite, walk
from loops_repl.languages.jset.printer import brief_source_of
from loops_repl.languages.jset.remainders import (
    Remainder,
    Result,
    as_tree,
    left_over,
    names_read,
    rebuilt,
    simplified,
    unknown,
    which_are_unknown,
)
from loops_repl.languages.jset.runtime import (
    MAX_CALL_DEPTH,
    UNBOUND,
    Binding,
    Frame,
    Macro,
    Memory,
    Scopes,
)
from loops_repl.languages.jset.syntax import Command, Expression
from loops_repl.languages.jset.values import (
    Datum,
    Object,
    Pair,
    Set,
    from_member,
    is_true,
    set_of,
    to_member,
)


class Evaluator(ABC):
    """One run. An error leaves `frame` and `scopes` as they were, to say where it happened."""

    def __init__(self, memory: Memory, hooks: Hooks | None) -> None:
        self.memory = memory
        self.hooks = hooks
        self.scopes = Scopes(memory.variables)
        self.frame = Frame()
        self.is_tentative = False
        self._last_resumed: tuple[dict[str, Binding], str, Result] | None = None

    @abstractmethod
    def run_call(self, commands: Sequence[Command], arguments: dict[str, Result]) -> Result:
        """Runs the body of the call that has just been entered, and leaves it."""

    @abstractmethod
    def invoke(self, node: s.Call) -> Result: ...

    @abstractmethod
    def create(self, node: s.NewObject) -> Object: ...

    def evaluate(self, node: Expression) -> Result:
        match node:
            case s.Variable():
                return self.read(node.name, node.span)
            case s.Value():
                return node.datum.copy() if type(node.datum) is Set else node.datum
            case s.Binary():
                return self._binary(node)
            case s.Call() | s.NewObject() if self.is_tentative:
                return self._put_off(node)
            case s.Call():
                return self.invoke(node)
            case s.NewObject():
                return self.create(node)
            case s.This() | s.ThisObject() | s.ScopeResolvedVariable():
                try:
                    return self._reach(node)
                except LanguageError as fault:
                    self._tolerate(fault)
                    return left_over(node, ())
            case s.FieldAccess():
                return self._unary(node, "receiver")
            case s.Not() | s.Negate():
                return self._unary(node, "exp")
            case s.IfElseExpression(condition, if_true, if_false):
                test = self.evaluate(condition)
                if not isinstance(test, Remainder):
                    return self.evaluate(if_true if is_true(test) else if_false)
                yes, no = self.tentatively(if_true), self.tentatively(if_false)
                return rebuilt(node, condition=test, exprIfTrue=yes, exprIfFalse=no)
            case s.SetLiteral(elements):
                return _collect([_kept(self.evaluate(element)) for element in elements], node.span)
            case s.PairLiteral():
                first, second = _kept(self.evaluate(node.exp1)), self.evaluate(node.exp2)
                if isinstance(first, Remainder) or isinstance(second, Remainder):
                    return rebuilt(node, exp1=first, exp2=second)
                return Pair(to_member(first), to_member(second))
            case s.Map():
                return self._map(node)
            case _:
                assert_never(node)

    def tentatively(self, node: Expression) -> Result:
        before, self.is_tentative = self.is_tentative, True
        result = self.evaluate(node)
        self.is_tentative = before
        return result

    def _tolerate(self, fault: LanguageError) -> None:
        """An error in a part that may never run stays in the remainder, and waits."""
        if not self.is_tentative or fault.diagnostic.kind != "EvalError":
            raise fault

    def needed(self, result: Result, who: str, span: Span) -> Datum:
        if type(result) is not Remainder:
            return result
        names = which_are_unknown(result.tree, result.unknowns, self.scopes.names())
        advice = f"So far this comes to `{brief_source_of(result.tree)}`."
        root = result.tree
        while isinstance(root, s.FieldAccess):
            root = root.receiver
        if isinstance(root, s.Variable):
            advice = objects.how_to_bind(root.name, self.frame.this, self.memory.classes)
        raise error("EvalError", f"{who} needs a value, but {names}", span, advice)

    # Names

    def read(self, name: str, span: Span) -> Result:
        variables = self.scopes.holding(name, self.frame.hidden)
        binding = variables.get(name, UNBOUND)
        if binding is UNBOUND:
            return unknown(name, span)
        if type(binding) is not Remainder and type(binding) is not Macro:
            return binding
        if _is_older(binding, self.frame.since):
            return unknown(name, span)
        return self._fetch(variables, name, span)

    def _fetch(self, store: dict[str, Binding], name: str, span: Span) -> Result:
        """The value of a variable or a field."""
        binding = store[name]
        if isinstance(binding, Remainder):
            result = self._resume(binding, name, span)
            self._last_resumed = store, name, result
            return result
        if not isinstance(binding, Macro):
            return binding
        self.enter("macro", f"the macro `{name}`", span, self.frame.this, self.frame.running)
        result = self.evaluate(binding.expression)
        self.leave()
        return result

    def _resume(self, stored: Remainder, name: str, span: Span) -> Result:
        """Evaluates a stored remainder again, if any of its unknowns has been bound since."""
        frame = self.frame
        hidden = range(stored.ceiling, len(self.scopes.stack)) if stored.ceiling else frame.hidden
        for other in stored.unknowns:
            binding = self.scopes.find(other, hidden)
            if not (binding is UNBOUND or _is_older(binding, stored.time)):
                break
        else:
            return stored
        self.enter("remainder", f"the remainder of `{name}`", span, frame.this, frame.running)
        self.frame.since, self.frame.hidden = stored.time, hidden
        result = self.evaluate(stored.tree)
        self.leave()
        if stored.is_copy and isinstance(result, Remainder):
            return replace(result, is_copy=True)
        return result.copy() if stored.is_copy and isinstance(result, Set) else result

    def settle(self, changing: Set) -> None:
        """A remainder makes its set anew at each reading, so one that is changed becomes it."""
        if self._last_resumed and self._last_resumed[2] is changing:
            store, name, _ = self._last_resumed
            if isinstance(store[name], Remainder):
                store[name] = changing

    def stamped(self, result: Result, ceiling: int | None = None) -> Result:
        """The result as it is to be stored."""
        if not isinstance(result, Remainder):
            return result
        self.memory.time += 1
        return replace(result, time=self.memory.time, ceiling=ceiling)

    def enter(
        self,
        kind: Literal["call", "macro", "remainder"],
        title: str,
        span: Span,
        this: Object | None,
        running: Class | None,
    ) -> None:
        if self.hooks:
            self.hooks.begin(span)
        if self.frame.depth == MAX_CALL_DEPTH:
            message = f"The recursion is more than {MAX_CALL_DEPTH:,} calls deep"
            raise error("LimitError", message, span, "Check that it reaches a case that ends it.")
        self.frame = Frame(kind, title, span, self.frame, self.frame.depth + 1, this, running)

    def leave(self) -> None:
        assert self.frame.caller
        self.frame = self.frame.caller

    def _reach(self, node: s.This | s.ThisObject | s.ScopeResolvedVariable) -> Result:
        if isinstance(node, s.ScopeResolvedVariable):
            variables = self.scopes.named(node).variables
            if node.name not in variables:
                message = f"The scope `{node.scope}` has no variable `{node.name}`"
                raise error("EvalError", message, node.span, did_you_mean(node.name, variables))
            return self._fetch(variables, node.name, node.span)
        this = self.this(node)
        return self._field(this, node.fieldName, node.span) if isinstance(node, s.This) else this

    def this(self, node: s.This | s.ThisObject) -> Object:
        this, running, outer = self.frame.this, self.frame.running, node.outerClassName
        if this is None or running is None:
            raise objects.this_outside_class(node.span)
        if outer is None or outer == running.name:
            return this
        if found := objects.enclosing_object(this.outer, outer):
            return found
        message = f"This code is in `{running.name}`, which is not nested in `{outer}`"
        raise error("EvalError", message, node.span, did_you_mean(outer, running.enclosing))

    def _field(self, owner: Datum, name: str, span: Span) -> Result:
        if not isinstance(owner, Object):
            raise objects.not_an_object(owner, "field", name, span)
        slot = objects.find_field(owner.of, name, self.frame.running, self.memory.classes, span)
        if slot.constant:
            return _kept(self.evaluate(slot.constant))
        return self._fetch(cast(dict[str, Binding], owner.fields), slot.key, span)

    # Operators

    def _unary(self, node: s.Not | s.Negate | s.FieldAccess, part: str) -> Result:
        operand = self.evaluate(getattr(node, part))
        try:
            if isinstance(operand, Remainder):
                pass
            elif isinstance(node, s.FieldAccess):
                return self._field(operand, node.fieldName, node.span)
            elif isinstance(node, s.Negate):
                return operators.negate(node, operand)
            else:
                return not is_true(operand)
        except LanguageError as fault:
            self._tolerate(fault)
        return rebuilt(node, **{part: operand})

    def _binary(self, node: s.Binary) -> Result:
        symbol = node.symbol
        if symbol in ("&&", "||"):
            return self._logical(node)
        if symbol == "in":  # in the order of the text
            right, left = self.evaluate(node.exp2), self.evaluate(node.exp1)
        else:
            left, right = self.evaluate(node.exp1), self.evaluate(node.exp2)
        if type(left) is int and type(right) is int and symbol in operators.ON_INTEGERS:
            return within_limit(operators.ON_INTEGERS[symbol](left, right), node.span)
        try:
            if not isinstance(left, Remainder):
                if not isinstance(right, Remainder):
                    return operators.apply(node, left, right)
                operators.check_operand(node, node.exp1, left)
            elif not isinstance(right, Remainder):
                operators.check_operand(node, node.exp2, right)
        except LanguageError as fault:
            self._tolerate(fault)
            return rebuilt(node, exp1=left, exp2=right)
        return simplified(node, left, right)

    def _logical(self, node: s.Binary) -> Result:
        left = self.evaluate(node.exp1)
        if isinstance(left, Remainder):
            return rebuilt(node, exp1=left, exp2=self.tentatively(node.exp2))
        if is_true(left) == (node.symbol == "||"):
            return is_true(left)
        right = self.evaluate(node.exp2)
        if isinstance(right, Remainder):
            return rebuilt(node, exp1=left, exp2=right)
        return is_true(right)

    def _put_off(self, node: s.Call | s.NewObject) -> Remainder:
        if isinstance(node, s.NewObject):
            if node.outerObject is None:
                return left_over(node, ())
            return rebuilt(node, outerObject=self.evaluate(node.outerObject))
        parts = [self.evaluate(node.receiver)]
        arguments: list[s.Argument] = []
        for given in node.params:
            parts.append(self.evaluate(given.exp if isinstance(given, s.Parameter) else given))
            tree = as_tree(parts[-1], given.span)
            arguments.append(changed(given, exp=tree) if isinstance(given, s.Parameter) else tree)
        receiver = as_tree(parts[0], node.receiver.span)
        return left_over(changed(node, receiver=receiver, params=arguments), parts)

    # `map`

    def _map(self, node: s.Map) -> Result:
        source, function = self.evaluate(node.expression), node.anonymousFunction
        if isinstance(source, Set) and (function.formula or not self.is_tentative):
            results = []
            for member in list(source.members):  # the function may change the set
                self._enter_function(function, node.span)
                argument: dict[str, Result] = {function.parameter: from_member(member)}
                results.append(_kept(self.run_call(function.commands, argument)))
            return _collect(results, node.span)
        if not isinstance(source, Set | Remainder):
            self._tolerate(objects.not_a_set(source, node.expression.span))
        elif not self.is_tentative and _changes_outer_set(function):
            self.needed(source, "A `map` that changes a set", node.expression.span)
        closed, inside = self._closed(function)
        tree = s.Map(as_tree(source, node.expression.span), closed, span=node.span)
        return left_over(tree, [source, inside])

    def _enter_function(self, function: s.AnonymousFunction, span: Span) -> None:
        outside = self.frame
        this, running = function.home or (outside.this, outside.running)
        self.enter("call", "the `map` function", span, this, running)
        self.frame.since, self.frame.hidden = outside.since, outside.hidden

    def _closed(self, function: s.AnonymousFunction) -> tuple[s.AnonymousFunction, Remainder]:
        """A function that is to run later, with what is known now built into it."""
        before, self.is_tentative = self.is_tentative, True
        parameter, span = function.parameter, function.span
        self._enter_function(function, span)
        self.scopes.open("map")
        self.scopes.bind(parameter, self.stamped(unknown(parameter, span)))
        if formula := function.formula:
            parts = [self.evaluate(formula)]
            commands: list[Command] = [s.Return(as_tree(parts[0], formula.span), span=formula.span)]
        else:
            commands, parts = self._closed_block(function)
        closed = changed(function, commands=commands, home=(self.frame.this, self.frame.running))
        self.scopes.close()
        self.leave()
        self.is_tentative = before
        inside = left_over(s.Variable(parameter, span=span), parts)
        return closed, replace(inside, unknowns=inside.unknowns - {parameter})

    def _closed_block(self, function: s.AnonymousFunction) -> tuple[list[Command], list[Result]]:
        """The block, after statements that bind the known names that it reads."""
        parts: list[Result] = []
        targets = {node.ident for node in walk(function) if isinstance(node, s.Assign)}

        def fill_in(node: Node) -> Node:
            if isinstance(node, s.CreateNewSet | s.InvokeMethod):
                return node.spelled_out()
            if isinstance(node, s.ScopeResolvedVariable) and node not in targets:
                parts.append(self.evaluate(node))
                return as_tree(parts[-1], node.span)
            return node

        body = rewrite(function.commands, fill_in)
        first: list[Command] = []
        names = names_read(body, [function.parameter])
        for name in names:
            span, binding = function.span, self.scopes.find(name, self.frame.hidden)
            if isinstance(binding, Macro):
                first.insert(0, s.DefineMacro(name, binding.expression, span=span))
                names += names_read([binding.expression], [function.parameter, *names])
                continue
            parts.append(self.read(name, span))
            if (tree := as_tree(parts[-1], span)) != s.Variable(name):
                first.append(s.Assign(name, tree, span=span))
        return [*first, *body], parts


def _is_older(binding: Binding, time: int) -> bool:
    return isinstance(binding, Remainder) and binding.time <= time


def _changes_outer_set(function: s.AnonymousFunction) -> bool:
    changing = {node.setName for node in walk(function) if isinstance(node, s.SetChange)}
    return bool(changing and changing.intersection(names_read([function])))


def _kept(result: Result) -> Result:
    """The result as it is now, whatever is later inserted into it."""
    return result.fixed() if isinstance(result, Set) else result


def _collect(results: list[Result], span: Span) -> Result:
    if Remainder not in map(type, results):
        return set_of(cast(list[Datum], results))
    trees = [as_tree(result, span) for result in results]
    return left_over(s.SetLiteral(*trees, span=span), results)
