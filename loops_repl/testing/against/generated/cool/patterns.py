"""Small Cool programs, each aimed at one rule that interpreters often get wrong.

`$1`, `$2` and `$3` stand for small numbers in rising order, and `$word` for a string of five
letters. `$next` stands for `(n <- n + 1)`. A step that begins with `Int`, `Bool` or `String` prints
the expression after that word.
"""

from typing import NamedTuple


class Pattern(NamedTuple):
    steps: str  # of `main`, separated by `|`
    features: str = ""  # of `Main`
    classes: str = ""  # `Main` inherits from the class called `Base`, if there is one
    stdin: str = ""


def _base(features: str) -> str:
    return f"class Base inherits IO {{ {features} }};"


_N = "n : Int;"
_PAIR = "f(x : Object, y : Object) : Int { 0 };"
_TAKE = "f(x : Object) : Int { 0 };"
_CELL = "n : Int; get() : Int { n }; bump() : SELF_TYPE { { n <- n + 1; self; } };"
_F, _OWN_F = "f() : Int { $1 };", "f() : Int { $2 };"
_EMPTY = "class A { };"
_CHAIN = "class A { }; class B inherits A { }; class C inherits B { };"
_DOWN = "f(n : Int) : Int { if n = 0 then 0 else f(n - 1) fi };"

_ORDER = (
    Pattern("f(out_int($1), out_int($2))", _PAIR),
    Pattern("self.f(out_int($1), out_int($2))", _PAIR),
    Pattern("self@Main.f(out_int($1), out_int($2))", _PAIR),
    Pattern("out_int($1).out_int($2)"),
    Pattern("out_int($1).f(out_int($2))", _TAKE),
    Pattern("out_int($1)@Main.f(out_int($2))", _TAKE),
    Pattern("Int f(n, n <- $1)", _N + "f(x : Int, y : Int) : Int { x - y };"),
    Pattern("Int n + (n <- $1) | Int (n <- $2) - n | Int (n <- $3) * (n <- 2) | Int n", _N),
    Pattern("Bool n < (n <- $1) | Bool (n <- $2) = n | Int (n <- 20) / (n <- 2) | Int n", _N),
    Pattern("Int if (n <- $1) = 0 then 0 else n fi | Bool (n <- $2) <= n", _N),
)
# An interpreter that passes a store from step to step may go on with an old store in any one place.
_ASSIGNMENTS = (
    Pattern("f($next) | self.f($next) | self@Main.f($next) | Int n", _N + _TAKE),
    Pattern("$next.copy() | $next@Object.copy() | Int n", _N),
    Pattern("bump() | self.bump() | self@Main.bump() | Int n", _CELL),
    Pattern("$next + $next | $next - $next | $next * $next | $next / $next | Int n", _N),
    Pattern("$next < $next | $next <= $next | $next = $next | Int n", _N),
    Pattern("~$next | not $next = 0 | isvoid $next | Int n", _N),
    Pattern("if true then $next else 0 fi | if false then 0 else $next fi | Int n", _N),
    Pattern("let x : Int <- $next in $next | case $next of x : Int => $next; esac | Int n", _N),
)
_INITIALISERS = (
    Pattern("Int n | Bool b | Int s.length()", _N + "b : Bool; s : String;"),
    Pattern("Bool isvoid o | Bool isvoid m | Bool isvoid n", _N + "o : Object; m : SELF_TYPE;"),
    Pattern("Int let n : Int in n | Bool let b : Bool in b | Int let s : String in s.length()"),
    Pattern("Bool let o : Object in isvoid o | Bool let s : String in isvoid s"),
    Pattern("Int new Int + 1 | Bool new Bool | Int (new String).length()"),
    Pattern("Int a | Int b", "b : Int <- $1; a : Int <- b + 1;"),
    Pattern("Int a | Int b", "a : Int <- b + 1; b : Int <- $2;"),
    Pattern("Int b", "a : Int <- b <- $1; b : Int <- b + $2;"),
    Pattern("Int a", "a : Int <- b + 1;", _base("b : Int <- $2;")),
    Pattern("Int a", _OWN_F, _base("a : Int <- f();" + _F)),
    Pattern("String s | Bool me = self", "s : String <- type_name(); me : Object <- self;"),
    Pattern("new A | new A", classes="class A inherits IO { a : Object <- out_int($1); };"),
    Pattern("new A", classes="class A inherits IO { a : Object <- out_string(type_name()); };"),
    Pattern("let n : Int <- $1 in new Base", "", _base(_N + "a : Object <- out_int(n);")),
)
_CASES = (
    Pattern("Int case $1 of o : Object => 0; n : Int => n; esac"),
    Pattern('String case $word of n : Int => "Int"; s : String => s; o : Object => "other"; esac'),
    Pattern("Int case true of n : Int => $1; b : Bool => $2; o : Object => $3; esac"),
    Pattern("Int case $1 of o : Object => $2; esac | Int case $word of o : Object => $3; esac"),
    Pattern("Int case self of o : Object => $1; i : IO => $2; esac"),
    Pattern("Int case self of i : IO => $1; m : Main => $2; o : Object => $3; esac"),
    Pattern("Int case new C of a : A => $1; b : B => $2; o : Object => $3; esac", classes=_CHAIN),
    Pattern("Int case new C of c : IO => $1; a : A => $2; esac", classes=_CHAIN),
    Pattern("Int case o of o : Object => $1; n : Int => n; esac", "o : Object <- $2;"),
    Pattern("Int case $1 of n : Int => n <- n + 1; esac | Int n", _N),
    Pattern("case n of m : Int => m <- $1; esac | Int n", _N),
    Pattern("Bool case self of m : Main => m = self; esac"),
    Pattern("case out_int($1) of n : Int => 0; o : Object => 1; esac"),
)
_DISPATCH = (
    Pattern("Int self@Base.f() | Int f()", _OWN_F, _base(_F)),
    Pattern("Int let b : Base <- self in b.f()", _OWN_F, _base(_F)),
    Pattern("Int g() | Int self@Base.g()", _OWN_F, _base(_F + "g() : Int { f() };")),
    Pattern("String (new Base)@Object.type_name() | Int self@Main.f()", "", _base(_F)),
    Pattern("String type_name() | String self@IO.type_name()", "type_name() : String { $word };"),
    Pattern("Int f(n) | Int n", _N + "f(x : Int) : Int { x <- $1 };"),
    Pattern(
        "Int f($1) | Int self.f($2) | Int self@Main.f($3) | Int n",
        _N + "f(n : Int) : Int { n <- n + 1 };",
    ),
    Pattern("Int let n : Int <- $1 in f()", _N + "f() : Int { n };"),
    Pattern("Int f($1)", "f(n : Int) : Int { if n = 0 then 0 else f(n - 1) + n fi };"),
    Pattern(
        "Int f($1, $2)", "f(y : Int, x : Int) : Int { x };", _base(_PAIR.replace("Object", "Int"))
    ),
    Pattern("bump() | Int (new Main).get() | Int (new Main)@Main.get() | Int n", _CELL),
    Pattern("Int let m : Main <- self in { m.bump(); n; }", _CELL),
    Pattern("Int f + f()", "f : Int <- $2;" + _F),
)
_SELF_TYPE_AND_COPY = (
    Pattern("String (new SELF_TYPE).type_name()"),
    Pattern("String f().type_name()", "", _base("f() : SELF_TYPE { new SELF_TYPE };")),
    Pattern("n <- $2 | Int (new SELF_TYPE).get()", "n : Int <- $1; get() : Int { n };"),
    Pattern("Bool out_int($1) = self | Bool out_string($word) = self"),
    Pattern("copy().bump() | Int n", _CELL),
    Pattern("n <- $1 | Int copy().get()", _N + "get() : Int { n };"),
    Pattern("copy()", "a : Object <- out_int($1);"),
    Pattern("Bool copy().get() = o", "o : Object <- new IO; get() : Object { o };"),
    Pattern("Int $1.copy() | String $word.copy() | Bool true.copy() | String copy().type_name()"),
    Pattern("String $1.type_name() | String true.type_name() | String $word.type_name()"),
    Pattern("String o.type_name() | String (new Object).type_name()", "o : Object <- new IO;"),
)
_EQUALITY = (
    Pattern("Bool a = b | Bool a = a", "a : Object; b : Main;"),
    Pattern("Bool a = self | Bool self = a", "a : Main;"),
    Pattern("Bool new A = new A | Bool let a : A <- new A in a = a", classes=_EMPTY),
    Pattern("Bool self = new Main | Bool self = self", _N),
    Pattern("Bool self = copy() | Bool let o : Object <- new Object in o = o.copy()"),
    Pattern("Bool let m : Main <- self in { n <- $1; m = self; }", _N),
    Pattern('Bool "ab" = "a".concat("b") | Bool "a" = "A" | Bool 1000 + $1 = $1 + 1000'),
    Pattern("Bool a = b | b <- $2 | Bool a = b", "a : Object <- $1; b : Object <- $1;"),
    Pattern("Bool a = b", "a : Object <- 1; b : Object <- true;"),
    Pattern(
        'Bool "ab" < "b" | Bool "a" < "ab" | Bool "Z" < "a" | Bool "b" <= "b" | Bool "b" < "b"'
    ),
    Pattern("Bool false < true | Bool true <= false | Bool true = true | Bool not true"),
    Pattern("Bool $1 < $1 | Bool $1 <= $1 | Bool 9 < 10 | Bool ~$2 < $1 | Bool $2 <= $1"),
)
_SCOPES = (
    Pattern("Int let x : Int <- $1 in let x : Int <- x + 1 in x"),
    Pattern("Int let x : Int <- $1, y : Int <- x + 1, x : Int <- x + y in x"),
    Pattern("Int let x : Int <- $1 in (let x : Int <- $2 in x) + x"),
    Pattern("Int let n : Int <- $1 in n <- $2 | Int n", _N),
    Pattern("Int let n : Int in n | Int let n : Int <- n + 1 in n", "n : Int <- $2;"),
    Pattern("let x : Int <- n in x <- $1 | Int n | let x : Int in n <- $2 | Int n", _N),
    Pattern("while n < 2 loop let x : Int in { out_int(x); x <- n <- n + 1; } pool", _N),
    Pattern("Bool isvoid while false loop 0 pool | Bool isvoid while n < 1 loop n <- 1 pool", _N),
    Pattern("while (n <- n + 1) < 1100 loop f(n) pool | Int n", _N + _TAKE),
    Pattern("Int n <- $1 | Int { $1; $2; } | if true then 0 else out_int($3) fi", _N),
)
_NUMBERS = (
    Pattern("Int 2147483647 + $1"),
    Pattern("Int ~2147483647 - $1 | Int ~2147483647 - 1"),
    Pattern("Int 65536 * 65536 | Int 46341 * 46341 | Int 2147483647 * 2147483647"),
    Pattern("Int ~(~2147483647 - 1)"),
    Pattern("Bool 2147483647 + 1 < 0 | Int (2147483647 + $1) / 2"),
    Pattern("Int ~7 / 2 | Int 7 / ~2 | Int ~7 / ~2"),
    Pattern("Int 7 / 2 | Int 0 / $1 | Int $1 / $2 | Int 2147483647 / 1"),
    Pattern("Int $1 - $2 - $3 | Int $1 + $2 * $3 | Int ~$1 * ~$2 | Int ~0"),
)
_STRINGS = (
    Pattern("String $word.substr(1, 2) | String $word.substr(2, 3) | String $word.substr(2, 1)"),
    Pattern("String $word.substr(0, 5) | String $word.substr(4, 1) | String $word.substr(1, 0)"),
    Pattern('String s.concat("!") | String s | Int s.length()', "s : String <- $word;"),
    Pattern('out_string("a\\tb\\nc\\td\\ne") | out_string(" d ") | out_string("100%d") | Int $1'),
    Pattern('Int "a\\n".length() | Int "".length() | Int " a ".length()'),
    # Each of these strings is also a heading in the `.cl-type` file.
    Pattern('String "class_map" | String "implementation_map" | String "parent_map"'),
)
_INPUT = (
    Pattern("Int in_int() + 1 | Int in_int()", stdin="$1\n-$2\n"),
    Pattern("Int in_int()", stdin="  $1\n"),
    Pattern("Int in_int() | String in_string()", stdin="$1 $2\nnext\n"),
    Pattern("Int in_int() | Int in_int()", stdin="2147483647\n-2147483648\n"),
    Pattern("Int in_int() | Int in_int()", stdin="2147483648\n-2147483649\n"),
    Pattern("Int in_int()", stdin="none\n"),
    Pattern("Int in_int()"),
    Pattern("Int in_string().length()"),
    Pattern("Int in_string().length() | String in_string()", stdin=" two words \nnext\n"),
    Pattern("Int in_string().length() | String in_string()", stdin="\nnext\n"),
)
# The last step shows an interpreter that goes on after the error.
_ERRORS = (
    Pattern("Int $1 | m.f(out_int($2)) | Int $3", "m : Main;" + _TAKE),
    Pattern("o.type_name() | Int $1", "o : Object;"),
    Pattern("m@Main.f() | Int $1", "m : Main;" + _F),
    Pattern("case o of x : Object => 0; esac | Int $1", "o : Object;"),
    Pattern("case $1 of s : String => 0; esac | Int $2"),
    Pattern("case new IO of m : Main => 0; esac | Int $2"),
    Pattern("Int $1 | Int $2 / 0 | Int $3"),
    Pattern("Int f(0) | Int $1", "f(n : Int) : Int { 0 / n };"),
    Pattern("String $word.substr(3, 3) | Int $1"),
    Pattern("String $word.substr(~1, 1) | Int $1"),
    Pattern("String $word.substr(2, ~1) | Int $1"),
    Pattern("Int $1 | abort() | Int $2"),
    # With `main`, `f(997)` has 999 calls under way and `f(999)` has 1,001.
    Pattern("f(997) | Int $1", _DOWN),
    Pattern("f(999) | Int $1", _DOWN),
    Pattern("f(1100) | Int $1", _DOWN.replace("else f", "else self.f")),
    Pattern("f(1100) | Int $1", _DOWN.replace("else f", "else self@Main.f")),
    Pattern("new A | Int $1", classes="class A { next : A <- new A; };"),
    Pattern("while (n <- n + 1) < 1100 loop (new IO)@IO.copy().copy() pool | Int n", _N),
)
PATTERNS = (
    *(*_ORDER, *_ASSIGNMENTS, *_INITIALISERS, *_CASES, *_DISPATCH, *_SELF_TYPE_AND_COPY),
    *(*_EQUALITY, *_SCOPES, *_NUMBERS, *_STRINGS, *_INPUT, *_ERRORS),
)
