"""The constructs of Cool, for `%help` and inspection."""

from loops_repl.core.vocabulary import Topic

TOPICS = (
    Topic(
        "variables",
        ("<-", "assignment"),
        "name : Type <- VALUE;    name <- VALUE",
        "Declares an attribute of a class, or outside a class a variable of the session. Without "
        'a value it starts as 0, false, "" or void. An assignment yields the value assigned.',
        "n : Int <- 6; n <- n * 7",
    ),
    Topic(
        "arithmetic",
        ("+", "-", "*", "/", "~", "int"),
        "A + B    A - B    A * B    A / B    ~A",
        "An Int has 32 bits, and wraps around silently. `/` rounds toward zero. `~` negates.",
        "~7 / 2 + 3 * 4",
    ),
    Topic(
        "comparison",
        ("<", "<=", "=", "not", "true", "false", "bool"),
        "A < B    A <= B    A = B    not A",
        "Ints, Bools and Strings compare by value, and an object equals only itself. "
        "For `a > b`, write `b < a`. For `a and b`, write `if a then b else false fi`.",
        "not 2 + 2 = 5",
    ),
    Topic(
        "strings",
        ("string", "length", "concat", "substr"),
        "s.length()    s.concat(t)    s.substr(START, LENGTH)",
        "A String is bytes, counted from 0. `\\n` and `\\t` stay two bytes until they are printed.",
        '"Class".concat("room").substr(3, 4)',
    ),
    Topic(
        "io",
        ("out_string", "out_int", "in_string", "in_int"),
        "out_string(S)    out_int(N)    in_string()    in_int()",
        "The methods of IO, which a class gets with `inherits IO`. Each `in_` method reads one "
        "whole line. Outside a class, `self` is an IO.",
        'out_int(42).out_string("\\n")',
    ),
    Topic(
        "if",
        ("then", "else", "fi"),
        "if TEST then A else B fi",
        "Yields A or B. `else` is required. Its type is the nearest class that both belong to.",
        'if 1 < 2 then "yes" else "no" fi',
    ),
    Topic(
        "while",
        ("loop", "pool"),
        "while TEST loop BODY pool",
        "Evaluates the body for as long as the test is true, and yields void.",
        "i : Int; while i < 3 loop i <- i + 1 pool; i",
    ),
    Topic(
        "block",
        ("{", "}"),
        "{ A; B; }",
        "Evaluates the expressions in order, and yields the last. Each one ends with `;`.",
        '{ out_string("one\\n"); 2; }',
    ),
    Topic(
        "let",
        ("in",),
        "let name : Type <- VALUE, ... in BODY",
        "Makes variables for the body, which reaches as far to the right as it can. "
        "Each value sees the names before it.",
        "let a : Int <- 3, b : Int <- a + 1 in a * b",
    ),
    Topic(
        "class",
        ("inherits", "methods"),
        "class Name inherits Parent { name : Type; method(x : Type) : Type { BODY }; };",
        "Defines attributes, which only the class and its descendants see, and methods, which "
        "all can call. A program runs `(new Main).main()`.",
        "class Dog inherits IO {\n"
        '  bark() : Object { out_string("Woof\\n") };\n'
        "};\n"
        "(new Dog).bark()",
    ),
    Topic(
        "new",
        ("isvoid", "void", "object", "copy", "type_name", "abort"),
        "new Type    isvoid A    a.copy()    a.type_name()    abort()",
        "`new` makes an object and runs its initialisers. A variable that has no object yet is "
        "void. Every object has `copy`, which is shallow, `type_name` and `abort`.",
        "isvoid new Object",
    ),
    Topic(
        "dispatch",
        (".", "@"),
        "a.method(ARGUMENTS)    method(ARGUMENTS)    a@Type.method(ARGUMENTS)",
        "Evaluates the arguments, then `a` (or takes `self`), and runs the method of its dynamic "
        "class. With `@`, runs the one of that ancestor. At most 1,000 can be under way.",
        '"text"@Object.type_name()',
    ),
    Topic(
        "self",
        ("self_type",),
        "self    SELF_TYPE",
        "`self` is the object whose method is running, and SELF_TYPE is its class. A method that "
        "returns SELF_TYPE keeps the type of its receiver, in subclasses too.",
        "class A { me() : SELF_TYPE { self }; };\nclass B inherits A { };\n(new B).me()",
    ),
    Topic(
        "case",
        ("of", "esac", "=>"),
        "case VALUE of name : Type => RESULT; ... esac",
        "Takes the branch whose type is the nearest ancestor of the value's dynamic class, "
        "whatever their order. It fails on void, or if no branch fits.",
        "case 1 of o : Object => 0; n : Int => n + 1; esac",
    ),
    Topic(
        "comment",
        ("--",),
        "-- TEXT    (* TEXT *)",
        "The first kind ends with its line. The second may span lines, and nests.",
        "1 + (* one *) 1 -- two",
    ),
)
