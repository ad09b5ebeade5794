"""Recorded derivations follow the rules, by the independent `derivation_checker`."""

from dataclasses import replace
from random import Random

import pytest

from loops_repl import Session
from loops_repl.core.derivations import read_semantics
from loops_repl.languages.loops.run import deriving, rules
from tests.languages.loops.generator import Generator
from tests.languages.loops.run.derivation_checker import Rejected, check, constant, contents
from tests.sweeps import swept
from tests.views.support import run

RULES = read_semantics(rules.RULES).rules
EVERY_RULE = (
    """x = -1 + 2 * (3 - 1); // a comment
    if not x == 3 and true then x = 0; else { print x; print_space x <= 3 and true; }
    { x = 9 } while x <= 3 do x = x + 1; print_endline x;
    if true then { while true do { { return x; } x = 0; } } else x = 0; x = 5;""",
    "x = 1; x + 1",
    "// nothing",
)


def derived(code):
    seen = run(f"%%derive --max-steps 150\n{code}")
    return seen.view.proof.derivation, seen


@pytest.mark.parametrize("seeds", [range(25), swept(range(25, 300))])
def test_generated_programs_follow_the_rules_and_agree_with_a_plain_run(seeds):
    finished = 0
    for seed in seeds:
        code = Generator(Random(seed), 0.04 * (seed % 2), [50]).program()
        derivation, seen = derived(code)
        if any(len(j.value or "") > 70 for j in derivation.judgments):
            continue  # a long number is recorded only in part
        check(derivation, RULES)
        plain = Session(max_steps=150)
        output, value, error = plain.run(code)
        assert "".join(derivation.output) == output
        root = derivation.judgments[0]
        assert (root.span.text, contents(derivation)[root.before]) == (code, {})
        assert (root.after is None) == bool(error) == bool(seen.error)
        if not error:
            finished += 1
            variables = {entry.name: constant(entry.value) for entry in plain.machine.variables()}
            assert contents(derivation)[root.after] == variables
            assert (root.value and constant(root.value)) == value
    assert finished > len(seeds) // 4


def test_every_rule_is_used():
    used = set().union(*(check(derived(code)[0], RULES) for code in EVERY_RULE))
    assert used == {rule.name for rule in RULES}


def test_every_change_to_a_judgment_is_rejected():
    derivation, _ = derived(EVERY_RULE[0])
    stores = contents(derivation)
    for index, true in enumerate(derivation.judgments):
        other = next(n for n, store in enumerate(stores) if store != stores[true.after])
        changes = [{"value": "77"}, {"after": other}, {"premises": true.premises[1:] or [0]}]
        changes += [{"rule": rule.name} for rule in RULES if rule.name != true.rule]
        changes += [{"output": range(0 if true.output else 1)}, {"code": "77"}]
        changes += [{"before": next(n for n, s in enumerate(stores) if s != stores[true.before])}]
        for change in changes:
            derivation.judgments[index] = replace(true, **change)
            with pytest.raises(Rejected):
                check(derivation, RULES, only=index)
        derivation.judgments[index] = true
    derivation.stores[1].bindings["x"] = "4"
    with pytest.raises(Rejected):
        check(derivation, RULES)


@pytest.mark.parametrize(
    ("code", "stuck"),
    [
        ("x = 2 * (1 + true);", "1 + true"),
        ("print 1; print y + 1;", "y"),
        ("true and 1", "true and 1"),
        ("{ while 1 do x = 1; }", "while 1 do x = 1;"),
    ],
)
def test_a_failing_run_marks_the_judgment_that_has_no_rule(code, stuck):
    proof = run(f"%derive {code}").view.proof
    assert (proof.judgments[proof.stop].code, proof.rules[proof.stop]) == (stuck, "✗ no rule")


def test_the_judgments_are_bounded(monkeypatch):
    monkeypatch.setattr(deriving, "MAX_JUDGMENTS", 50)
    derivation, seen = derived("while true do x = 1 + 2 + 3;")
    assert len(derivation.judgments) == 50
    assert seen.error.message == "Stopped at the limit of 50 judgments"
