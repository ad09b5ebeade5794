"""The constructs of JSet, for `%help` and inspection."""

from loops_repl.core.vocabulary import Topic

TOPICS = (
    Topic(
        "sets",
        ("|", "&", "^", "in", "{", "}", "pairs"),
        "{A, B}    A | B    A & B    A - B    A ^ B    A * B    X in A",
        "Union, intersection, difference, symmetric difference and product each make a new set. "
        "A product holds pairs, such as `(1, 2)`. A set put into a set is a fixed copy.",
        "s = {1, 2} | {3}; s",
    ),
    Topic(
        "insert",
        ("delete",),
        "SET.insert(VALUES);    SET.delete(VALUES);",
        "Changes the set itself, under every name that it has. "
        "Deleting what is absent does nothing.",
        "s = {1}; s.insert(2, 3); s.delete(1); s",
    ),
    Topic(
        "map",
        ("->",),
        "SET.map(NAME -> EXPRESSION)    SET.map(NAME -> { STATEMENTS })",
        "Makes the set of what the function returns for each element.",
        "{1, 2, 3}.map(n -> n * n)",
    ),
    Topic(
        "arithmetic",
        ("+", "-", "*", "numbers", "strings"),
        "A + B    A - B    A * B    -A",
        "Integers are exact at any size, and may be mixed with decimals. "
        "`+` also joins two strings. There is no division.",
        "2 + 3 * 1.5",
    ),
    Topic(
        "logic",
        (*"== != < <= > >= && || ! ?: true false null".split(), "comparison", "truth"),
        "A == B    A < B    A && B    A || B    !A    TEST ? A : B",
        '`0`, `false`, `""` and `null` are false. Everything else is true, the empty set too. '
        "`==` compares any two values, and `<` two numbers or two strings.",
        '1 < 2 && !null ? "yes" : "no"',
    ),
    Topic(
        "unknowns",
        ("remainder", "partial"),
        "NAME",
        "A name with no value stays in the result, which is then a remainder. A stored remainder "
        "is evaluated again when it is read. `if`, `while`, `assert` and a call need a value.",
        "y = 2 + 3 + x; print(y); x = 1; y",
    ),
    Topic(
        "scope",
        ("=", "::", "assignment", "variables"),
        "NAME = EXPRESSION;    scope NAME { STATEMENTS }    SCOPE::NAME",
        "Assignment binds in the innermost scope, and reading searches outward through scopes "
        "and calls. `scope`, methods and `map` functions open one. A scope's name is optional.",
        "scope outer { x = 1; scope { x = 2; print(outer::x); } }",
    ),
    Topic(
        "macro",
        (),
        "macro NAME = EXPRESSION;",
        "Names an expression, which is evaluated at each use, where it is used.",
        "macro twice = n + n; n = 4; twice",
    ),
    Topic(
        "if",
        ("else",),
        "if (TEST) { STATEMENTS } else if (TEST) { STATEMENTS } else { STATEMENTS }",
        "Runs the first branch whose test is true. `else` is optional. It opens no scope.",
        'if (2 in {1, 2}) { print("in"); } else { print("out"); }',
    ),
    Topic(
        "while",
        (),
        "while (TEST) { STATEMENTS }",
        "Repeats the statements for as long as the test is true. It opens no scope.",
        "i = 1; while (i <= 3) { print(i); i = i + 1; }",
    ),
    Topic(
        "print",
        ("assert",),
        "print(VALUE);    assert(TEST);",
        "`print` writes the value and a line end. `assert` stops the program if the test is false.",
        'assert(1 < 2); print("fine");',
    ),
    Topic(
        "class",
        ("new", "this", "constructor", "return", "methods", "fields"),
        "class NAME { FIELD; constructor() { STATEMENTS } METHOD(NAMES) { STATEMENTS } }",
        "`new NAME()` makes an object. Its code reaches a field as `this.FIELD`. Arguments go by "
        "position or by name: `c.add(2)`, `c.add(by: 2)`. A new input may redefine a class.",
        "class Box { n; put(v) { this.n = v; } }\nb = new Box(); b.put(7); b.n",
    ),
    Topic(
        "extends",
        ("abstract", "inheritance"),
        "abstract class NAME { abstract METHOD(); }    class NAME extends PARENT { MEMBERS }",
        "A class has at most one parent, and constructors run from the top down. An abstract "
        "class makes no objects, and leaves at least one method to its subclasses.",
        "abstract class A { abstract f(); }\nclass B extends A { f() { return 1; } }",
    ),
    Topic(
        "access",
        ("public", "protected", "private"),
        "public FIELD;    protected FIELD;    private FIELD;",
        "A private field is for its class's own code, and a protected one for subclasses too. "
        "Fields are public unless marked, and methods always are.",
        "class Safe { private code; protected hint; }",
    ),
    Topic(
        "interface",
        ("implements",),
        "interface NAME { FIELD = CONSTANT; METHOD(); }    class NAME implements NAMES { MEMBERS }",
        "A class that implements an interface must define its methods, and gets its fields, "
        "which are public and final. An interface may extend one other.",
        "interface I { top = 9; }\nclass K implements I { } new K().top",
    ),
    Topic(
        "nested",
        (),
        "OBJECT.new INNER()    OUTER.this.FIELD",
        "An object of a class defined inside another belongs to an object of that outer class.",
        "class Book { class Page { } } new Book().new Page()",
    ),
    Topic(
        "exception",
        ("try", "catch", "finally", "throw"),
        "exception NAME;    throw NAME(REASON);    try { } catch (NAME e) { } finally { }",
        "The first `catch` that names the exception runs, with `e` as the reason; a bare `catch` "
        "takes any exception. `finally` runs last. Errors and limits are not exceptions.",
        'exception E; try { throw E("why"); } catch (E e) { print(e); }',
    ),
    Topic("comment", ("//",), "// TEXT", "The rest of the line is ignored.", "1 + 1 // two"),
)
