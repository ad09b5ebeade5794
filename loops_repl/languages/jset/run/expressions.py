"""Expressions to values, or to remainders where names are unknown.

A part that may never run, such as a branch of `u ? a : b` with `u` unknown, is evaluated
*tentatively*: known names are filled in, but calls and errors are left in the remainder.

A name, field, call, `new` or `map` that is left in a remainder keeps its `Home`, and is later
evaluated as if it were still there.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, assert_never, cast

from loops_repl.core.diagnostics import LanguageError, did_you_mean, error
from loops_repl.core.limits import MAX_INTEGER_BITS
from loops_repl.core.run.hooks import Hooks
from loops_repl.core.run.integers import multiply, too_large
from loops_repl.core.source import Span
from loops_repl.languages.jset.check import members
from loops_repl.languages.jset.check.classes import Class
from loops_repl.languages.jset.check.errors import this_outside_class
from loops_repl.languages.jset.check.operands import check_operand
from loops_repl.languages.jset.nodes import N, Node, changed, rewrite, walk
from loops_repl.languages.jset.run import errors, operators
from loops_repl.languages.jset.run.environment import (
    MAX_CALL_DEPTH,
    UNBOUND,
    Binding,
    Frame,
    Home,
    Macro,
    Memory,
    Scopes,
)
from loops_repl.languages.jset.run.remainders import (
    Identity,
    Reduced,
    Remainder,
    as_tree,
    left_over,
    rebuilt,
    settled,
    simplified,
    unknown,
    which_are_unknown,
)
from loops_repl.languages.jset.syntax import tree as t
from loops_repl.languages.jset.syntax.free_names import has_home, names_read
from loops_repl.languages.jset.syntax.printer import brief_source_of
from loops_repl.languages.jset.syntax.tree import Command, Expression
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


class ExpressionInterpreter(ABC):
    """One run. An error leaves `frame` and `scopes` as they were, to say where it happened."""

    def __init__(self, memory: Memory, hooks: Hooks | None) -> None:
        self.memory = memory
        self.hooks = hooks
        self.scopes = Scopes(memory.variables)
        self.frame = Frame()
        self.is_tentative = False

    @abstractmethod
    def run_call(self, commands: Sequence[Command], arguments: dict[str, Reduced]) -> Reduced:
        """Runs the body of the call that has just been entered, and leaves it."""

    @abstractmethod
    def invoke(self, node: t.Call) -> Reduced: ...

    @abstractmethod
    def create(self, node: t.NewObject) -> Object: ...

    def evaluate(self, node: Expression) -> Reduced:
        # The commonest nodes are tested for like this because a class pattern is much slower.
        if isinstance(node, t.Binary):
            return self._binary(node)
        if isinstance(node, t.Variable):
            return self.read(node)
        if isinstance(node, t.Value):
            datum = node.datum
            return datum.copy() if type(datum) is Set else datum
        match node:
            case t.Call() | t.NewObject() if self.is_tentative:
                return self._put_off(self._with_home(node))
            case t.Call():
                return self.invoke(node)
            case t.NewObject():
                return self.create(node)
            case t.This() | t.ThisObject() | t.ScopeResolvedVariable():
                try:
                    return self._reach(node)
                except LanguageError as fault:
                    self._tolerate(fault)
                    return left_over(self._with_home(node), ())
            case t.FieldAccess():
                return self._unary(node, "receiver")
            case t.Not() | t.Negate():
                return self._unary(node, "exp")
            case t.IfElseExpression(condition, if_true, if_false):
                test = self.evaluate(condition)
                if not isinstance(test, Remainder):
                    return self.evaluate(if_true if is_true(test) else if_false)
                yes, no = self.tentatively(if_true), self.tentatively(if_false)
                return rebuilt(node, condition=test, exprIfTrue=yes, exprIfFalse=no)
            case t.SetLiteral(elements):
                return _collect([_kept(self.evaluate(element)) for element in elements], node.span)
            case t.PairLiteral():
                first, second = _kept(self.evaluate(node.exp1)), self.evaluate(node.exp2)
                if isinstance(first, Remainder) or isinstance(second, Remainder):
                    return rebuilt(node, exp1=first, exp2=second)
                return Pair(to_member(first), to_member(second))
            case t.Map():
                return self._map(node)
            case _:
                assert_never(node)

    def tentatively(self, node: Expression) -> Reduced:
        before, self.is_tentative = self.is_tentative, True
        result = self.evaluate(node)
        self.is_tentative = before
        return result

    def _tolerate(self, fault: LanguageError) -> None:
        """An error in a part that may never run stays in the remainder, and waits."""
        if not self.is_tentative or fault.diagnostic.kind != "EvalError":
            raise fault

    def needed(self, result: Reduced, who: str, span: Span) -> Datum:
        if type(result) is not Remainder:
            return result
        names = which_are_unknown(result.tree, result.unknowns, self.scopes.names())
        advice = f"So far this comes to `{brief_source_of(result.tree)}`."
        root = result.tree
        while isinstance(root, t.FieldAccess):
            root = root.receiver
        if isinstance(root, t.Variable):
            advice = errors.how_to_bind(root.name, self.frame.home.this, self.memory.classes)
        raise error("EvalError", f"{who} needs a value, but {names}", span, advice)

    # Homes and frames

    def home_of(self, node: Node) -> Home:
        return node.home or self.frame.home

    def _with_home(self, node: N) -> N:
        """The node as it is to be left in a remainder."""
        home = self.frame.home
        return node if node.home or home.is_put_off else changed(node, home=home)

    def enter(
        self, kind: Literal["call", "macro", "remainder"], title: str, span: Span, home: Home
    ) -> None:
        if self.hooks:
            self.hooks.begin(span)
        if self.frame.depth == MAX_CALL_DEPTH:
            message = f"The recursion is more than {MAX_CALL_DEPTH:,} calls deep"
            raise error("LimitError", message, span, "Check that it reaches a case that ends it.")
        self.frame = Frame(kind, title, span, self.frame, self.frame.depth + 1, home)

    def enter_call(
        self, title: str, node: Node, this: Object | None, running: Class | None
    ) -> None:
        """The call sees what the node that makes it sees, and its own scopes."""
        caller = self.home_of(node)
        self.memory.calls = number = self.memory.calls + 1
        if caller.last >= self.scopes.stack[-1].call:
            home = Home(this, running, caller.first, number, caller.beyond, caller.is_put_off)
        else:  # a remainder is being read in a later call, which this one must not see
            home = Home(this, running, number, number, caller, caller.is_put_off)
        self.enter("call", title, node.span, home)

    def leave(self) -> None:
        assert self.frame.caller
        self.frame = self.frame.caller

    # Names

    def read(self, node: t.Variable) -> Reduced:
        name = node.name
        binding = self.scopes.find(name, node.home or self.frame.home)
        if type(binding) is int:  # the commonest
            return binding
        if binding is UNBOUND:
            return unknown(self._with_home(node))
        if type(binding) is not Remainder and type(binding) is not Macro:
            return binding
        if _is_older(binding, self.frame.since):
            return unknown(self._with_home(node))
        return self._fetch(binding, name, node)

    def _fetch(self, binding: Binding, name: str, node: Node) -> Reduced:
        """The value of a variable or a field."""
        binding = settled(binding)
        if isinstance(binding, Remainder):
            return self._resume(binding, name, node.span)
        if not isinstance(binding, Macro):
            return binding
        self.enter("macro", f"the macro `{name}`", node.span, self.home_of(node))
        result = self.evaluate(binding.expression)
        self.leave()
        return result

    def _resume(self, stored: Remainder, name: str, span: Span) -> Reduced:
        """Evaluates a stored remainder again, if any of its unknowns has been bound since."""
        bound: dict[str, Binding] = {}
        for other in stored.unknowns:
            for binding in self.scopes.bindings(other, stored.call):
                if not _is_older(binding, stored.time):
                    bound[other] = binding
                    break
        if not bound:
            return stored
        self.enter("remainder", f"the remainder of `{name}`", span, self.frame.home)
        self.frame.since = stored.time
        result = self.evaluate(stored.tree)
        self.leave()
        if isinstance(result, Remainder) and (stored.is_copy or not result.identity):
            is_copy = stored.is_copy or result.is_copy
            return replace(result, is_copy=is_copy, identity=stored.identity)
        if isinstance(result, Set) and stored.identity and not self.is_tentative:
            return stored.identity.one_set(result.copy() if stored.is_copy else result, bound)
        return result

    def stamped(self, result: Reduced) -> Reduced:
        """The result as it is to be stored."""
        if not isinstance(result, Remainder):
            return result
        self.memory.time += 1
        return replace(result, time=self.memory.time, identity=result.identity or Identity())

    def _reach(self, node: t.This | t.ThisObject | t.ScopeResolvedVariable) -> Reduced:
        if isinstance(node, t.ScopeResolvedVariable):
            variables = self.scopes.named(node).variables
            if node.name not in variables:
                message = f"The scope `{node.scope}` has no variable `{node.name}`"
                raise error("EvalError", message, node.span, did_you_mean(node.name, variables))
            return self._fetch(variables[node.name], node.name, node)
        this = self.this(node)
        return self._field(this, node) if isinstance(node, t.This) else this

    def this(self, node: t.This | t.ThisObject) -> Object:
        home, outer = self.home_of(node), node.outerClassName
        if home.this is None or home.running is None:
            raise this_outside_class(node.span)
        if outer is None or outer == home.running.name:
            return home.this
        if found := members.enclosing_object(home.this.outer, outer):
            return found
        raise errors.no_enclosing_object(home.this, home.running, outer, node.span)

    def _field(self, owner: Datum, node: t.This | t.FieldAccess) -> Reduced:
        name, span, running = node.fieldName, node.span, self.home_of(node).running
        if not isinstance(owner, Object):
            raise errors.not_an_object(owner, "field", name, span)
        slot = members.find_field(owner.of, name, running, self.memory.classes, span)
        if slot.constant:
            return _kept(self.evaluate(slot.constant))
        held = owner.fields[slot.key]
        return self._fetch(held, slot.key, node) if type(held) is Remainder else held

    # Operators

    def _unary(self, node: t.Not | t.Negate | t.FieldAccess, part: str) -> Reduced:
        operand = self.evaluate(getattr(node, part))
        try:
            if isinstance(operand, Remainder):
                pass
            elif isinstance(node, t.FieldAccess):
                return self._field(operand, node)
            elif isinstance(node, t.Negate):
                return operators.negate(node, operand)
            else:
                return not is_true(operand)
        except LanguageError as fault:
            self._tolerate(fault)
        if isinstance(node, t.FieldAccess):
            node = self._with_home(node)
        return rebuilt(node, **{part: operand})

    def _binary(self, node: t.Binary) -> Reduced:
        right: Reduced
        symbol, first, second = node.symbol, node.exp1, node.exp2
        if symbol not in {"in", "&&", "||"}:  # with short cuts for the likes of `i + 1`
            left = self.read(first) if type(first) is t.Variable else self.evaluate(first)
            if type(second) is not t.Value or type(right := second.datum) is Set:
                right = self.evaluate(second)
        elif symbol == "in":  # in the order of the text
            right, left = self.evaluate(second), self.evaluate(first)
        else:
            return self._logical(node)
        if type(left) is int and type(right) is int:
            if operation := operators.ON_INTEGERS.get(symbol):
                number = operation(left, right)
                if number.bit_length() > MAX_INTEGER_BITS:
                    raise too_large(node.span)
                return number
            if symbol == "*":
                return multiply(left, right, node.span)
        try:
            if not isinstance(left, Remainder):
                if not isinstance(right, Remainder):
                    return operators.apply(node, left, right)
                check_operand(node, node.exp1, left)
            elif not isinstance(right, Remainder):
                check_operand(node, node.exp2, right)
        except LanguageError as fault:
            self._tolerate(fault)
            return rebuilt(node, exp1=left, exp2=right)
        return simplified(node, left, right)

    def _logical(self, node: t.Binary) -> Reduced:
        left = self.evaluate(node.exp1)
        if isinstance(left, Remainder):
            return rebuilt(node, exp1=left, exp2=self.tentatively(node.exp2))
        if is_true(left) == (node.symbol == "||"):
            return is_true(left)
        right = self.evaluate(node.exp2)
        if isinstance(right, Remainder):
            return rebuilt(node, exp1=left, exp2=right)
        return is_true(right)

    def _put_off(self, node: t.Call | t.NewObject) -> Remainder:
        if isinstance(node, t.NewObject):
            if node.outerObject is None:
                return left_over(node, ())
            return rebuilt(node, outerObject=self.evaluate(node.outerObject))
        parts = [self.evaluate(node.receiver)]
        arguments: list[t.Argument] = []
        for given in node.params:
            parts.append(self.evaluate(given.exp if isinstance(given, t.Parameter) else given))
            tree = as_tree(parts[-1], given.span)
            arguments.append(changed(given, exp=tree) if isinstance(given, t.Parameter) else tree)
        receiver = as_tree(parts[0], node.receiver.span)
        return left_over(changed(node, receiver=receiver, params=arguments), parts)

    # `map`

    def _map(self, node: t.Map) -> Reduced:
        source, function = self.evaluate(node.expression), node.anonymousFunction
        if isinstance(source, Set) and (function.formula or not self.is_tentative):
            return _collect(self._mapped(source, node), node.span)
        if not isinstance(source, Set | Remainder):
            self._tolerate(errors.not_a_set(source, node.expression.span))
        elif not self.is_tentative and _changes_outer_set(function):
            self.needed(source, "A `map` that changes a set", node.expression.span)
        closed, inside = self._closed(node)
        tree = as_tree(source, node.expression.span)
        node = changed(self._with_home(node), expression=tree, anonymousFunction=closed)
        return left_over(node, [source, *inside])

    def _mapped(self, source: Set, node: t.Map) -> list[Reduced]:
        function, results = node.anonymousFunction, []
        elements = [from_member(member) for member in source.members]  # the set may change
        if elements and (formula := function.formula) and not self.hooks:
            # A formula has no locals, so one call serves every element, unless steps are counted.
            self._enter_function(node)
            variables = self._open_function(function.parameter, None)
            for element in elements:
                variables[function.parameter] = element
                results.append(_kept(self.evaluate(formula)))
            self.scopes.close()
            self.leave()
            return results
        for element in elements:
            self._enter_function(node)
            results.append(_kept(self.run_call(function.commands, {function.parameter: element})))
        return results

    def _open_function(self, parameter: str, argument: Reduced) -> dict[str, Binding]:
        self.scopes.open_call(self.frame)
        self.scopes.bind(parameter, self.stamped(argument))
        return self.scopes.stack[-1].variables

    def _enter_function(self, node: t.Map) -> None:
        home, since = self.home_of(node), self.frame.since
        self.enter_call("the `map` function", node, home.this, home.running)
        self.frame.since = since

    def _closed(self, node: t.Map) -> tuple[t.AnonymousFunction, list[Reduced]]:
        """A function that is to run later, with what is known now built into it, and its parts."""
        before, self.is_tentative = self.is_tentative, True
        function = node.anonymousFunction
        self._enter_function(node)
        self.frame.home = self.frame.home._replace(is_put_off=True)
        parameter = t.Variable(function.parameter, span=function.span)
        self._open_function(parameter.name, Remainder(parameter, frozenset()))  # stands for itself
        if formula := function.formula:
            parts = [self.evaluate(formula)]
            commands: list[Command] = [t.Return(as_tree(parts[0], formula.span), span=formula.span)]
        else:
            commands, parts = self._closed_block(function)
        self.scopes.close()
        self.leave()
        self.is_tentative = before
        return changed(function, commands=commands), parts

    def _closed_block(self, function: t.AnonymousFunction) -> tuple[list[Command], list[Reduced]]:
        """The block, after statements that bind the known names that it reads."""
        parts: list[Reduced] = []
        targets = {node.ident for node in walk(function) if isinstance(node, t.Assign)}

        def fill_in(node: Node) -> Node:
            if isinstance(node, t.CreateNewSet | t.InvokeMethod):
                return node.spelled_out()
            if node.home or (isinstance(node, t.ScopeResolvedVariable) and node not in targets):
                parts.append(self.evaluate(cast(Expression, node)))
                return as_tree(parts[-1], node.span)
            return node

        body = rewrite(function.commands, fill_in, has_home)
        first: list[Command] = []
        names = names_read(body, [function.parameter])
        for name in names:
            span, binding = function.span, self.scopes.find(name, self.frame.home)
            if isinstance(binding, Macro):
                first.insert(0, t.DefineMacro(name, binding.expression, span=span))
                names += names_read([binding.expression], [function.parameter, *names])
                continue
            parts.append(self.read(t.Variable(name, span=span)))
            if (tree := as_tree(parts[-1], span)).home or tree != t.Variable(name):
                first.append(t.Assign(name, tree, span=span))
        return [*first, *body], parts


def _is_older(binding: Binding, time: int) -> bool:
    return isinstance(binding, Remainder) and binding.time <= time


def _changes_outer_set(function: t.AnonymousFunction) -> bool:
    changing = {node.setName for node in walk(function) if isinstance(node, t.SetChange)}
    return bool(changing and changing.intersection(names_read([function])))


def _kept(result: Reduced) -> Reduced:
    """The result as it is now, whatever is later inserted into it."""
    return result.fixed() if isinstance(result, Set) else result


def _collect(results: list[Reduced], span: Span) -> Reduced:
    if Remainder not in map(type, results):
        return set_of(cast(list[Datum], results))
    trees = [as_tree(result, span) for result in results]
    return left_over(t.SetLiteral(*trees, span=span), results)
