"""What may extend and implement what. Each case is run from Python, as text, and by `%check`."""

import pytest

from loops_repl import Session
from loops_repl.jset import Evaluator, JSetError
from tests.languages.jset.support import commands_of, failure

ALLOWED = {
    "two interfaces with one method": """
        interface I { f(); } interface J { f(); }
        class K implements I, J { f() { return 1; } } assert(new K().f() == 1);""",
    "abstract parent and interfaces with one method": """
        interface I { f(); } interface J { f(); } abstract class A { abstract f(); }
        abstract class B extends A implements I, J { }
        class K extends B { f() { return 1; } } assert(new K().f() == 1);""",
    "abstract class leaves an interface's method open": """
        interface I { f(); } abstract class A implements I { }
        class K extends A { f() { return 1; } } assert(new K().f() == 1);""",
    "one method returns what each interface wants": """
        interface I { f(n); } interface J { f(n); }
        class K implements I, J { f(n) { return n ? 1 : "a"; } }
        assert(new K().f(1) == 1 && new K().f(0) == "a");""",
    "abstract class extends a concrete one": """
        class A { g() { return 2; } } abstract class B extends A { abstract f(); }
        class K extends B { f() { return this.g(); } } assert(new K().f() == 2);""",
    "inherited method keeps a promise": """
        class A { f() { return 1; } } interface I { f(); }
        class K extends A implements I { } assert(new K().f() == 1);""",
    "parent comes later": "class B extends A { } class A { k; } assert(new B().k == null);",
}
REFUSED = [
    ("class A extends A { }", "cycle: `A` extends `A`"),
    ("interface I extends I { }", "cycle: `I` extends `I`"),
    (
        "class D extends B { } class A extends B { } class B extends C { } class C extends A { }",
        "cycle: `A` extends `B` extends `C` extends `A`",
    ),
    ("interface I extends J { } interface J extends I { }", "`I` extends `J` extends `I`"),
    ("abstract class A { abstract f(); } interface I extends A { }", "`I` cannot extend `A`"),
    ("interface I { } interface J implements I { }", "`J` cannot implement `I`"),
    ("interface I { } class A extends I { }", "`A` cannot extend `I`, which is an interface"),
    ("class A { } class B implements A { }", "`B` cannot implement `A`, which is a class"),
    ("exception E; class A extends E { }", "`A` cannot extend `E`, which is an exception"),
    ("class A extends B { }", "`A` cannot extend `B`, which is not defined"),
    ("class A { } class B { } class C extends A, B { }", "`C` extends `A` and `B`"),
    ("interface I { } interface J { } interface K extends I, J { }", "multiple inheritance"),
    ("class A { } interface A { }", "`A` is already defined"),
    ("class A { class N { } } class B { class N { } }", "`N` is already defined"),
    ("abstract class A { abstract f(); } new A();", "`A` is abstract"),
    ("interface I { } new I();", "`I` is an interface"),
    ("abstract class A { }", "`A` is abstract, but has no abstract method"),
    ("class A { abstract f(); }", "`A` has the abstract method `f`"),
    (
        "abstract class A { abstract f(); } class B extends A { }",
        "`B` does not implement `f` of `A`",
    ),
    (
        "class A { f() { } } abstract class B extends A { abstract f(); } class C extends B { }",
        "`C` does not implement `f` of `B`",
    ),
    ("class A { f() { } f(n) { } }", "`A` already has a method `f`"),
    ("class A { k; private k; }", "`A` already has a field `k`"),
    ("class A { constructor() { } constructor() { } }", "`A` already has a constructor"),
    ("interface I { k = n; }", "`k` of `I` is not constant"),
    ("class A { class N { } } new N();", "`N` is nested in `A`"),
    ("class A { f() { class B { } } } new A().f();", "cannot be defined inside a method"),
    ("class A { private k; } print(new A().k);", "`k` of `A` is private"),
    ("class A { f(n) { } } new A().f();", "`A.f` needs a value for `n`"),
]


@pytest.mark.parametrize("text", ALLOWED.values(), ids=ALLOWED)
def test_allowed(text):
    assert Evaluator().run(*commands_of(text)) == {}
    assert Session("jset").run("%check\n" + text).error is None


@pytest.mark.parametrize(("text", "complaint"), REFUSED)
def test_refused(text, complaint):
    with pytest.raises(JSetError, match=complaint):
        Evaluator().run(*commands_of(text))
    running, checking = failure(text), failure("%check " + text)
    assert (running.kind, checking.kind) == ("EvalError", "TypeError")
    assert complaint in running.message
    assert complaint in checking.message
