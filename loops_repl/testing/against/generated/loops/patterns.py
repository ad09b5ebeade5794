"""The names, numbers, expressions and mistakes that the generator puts in its programs."""

from loops_repl.testing.against.generated.loops.operators import ARITHMETIC
from loops_repl.testing.against.generated.loops.portability import LARGEST

PLAIN_NAMES = ("x", "y", "z")
UNUSUAL_NAMES = (
    *(("iffy", "thence", "elsewhere"), ("done", "while1", "returned"), ("note", "android", "band")),
    *(("printer", "print2", "reprint"), ("truer", "falsetto", "untrue"), ("x", "X", "xX")),
    *(("x1", "x2", "x12"), ("a1b", "n0", "Total"), ("n", "nn", "nnn"), ("let", "in", "end")),
    ("aRatherLongName1", "aRatherLongName2", "aRatherLongName"),
)
COUNTERS = "ijk"
LARGE_NUMBERS = (65536, 100000, 2**31 - 1, 2**31, 2**32 + 1, 10**12, 2**53 + 1, 10**17 + 1, LARGEST)

# A, B and C stand for small numbers, in rising order.
OPERATOR_TESTS = (
    *("A - B - C", "A - B + C", "A + B * C", "A * B + C", "C - A * B", "A * B - C", "A - A"),
    *("A - (B - C)", "(A + B) * C", "A * (B - C)", "A * B + B * C", "A + B - C - A"),
    *("- - A", "A - - B", "A * - B", "- (A + B)", "- (A - B)", "(- A) * (- B)", "(- A) + B", "- 0"),
    *("A <= A", "A <= B", "B <= A", "(- B) <= A", "(- A) <= - B", "9 <= 10", "10 <= 9"),
    *("A == A", "A == B", "B == A", "A == - A", "(A + B) == (B + A)", "1000 == 1000"),
    *("true and true", "true and false", "false and true", "false and false"),
    *("true and true and false", "not true", "not false", "not not true", "not (true and false)"),
    *("65536 * 65536", "2147483647 + 1", "0 - 2147483647 - A", f"{LARGEST}", f"{2**53} + 1"),
    f"{2**53} == {2**53 + 1}",
    *("A + B <= C", "C <= A * B", "C - A <= B - A", "A + B == B + A", "A * B == C - A"),
    *("A <= B and true", "true and A <= B", "A == A and B == B", "0 <= A and A + 1 <= C"),
)
# INT and BOOL stand for operands of those types.
_WRONG_EXPRESSIONS = (
    *(form.format(symbol) for symbol in ARITHMETIC for form in ("BOOL {} INT", "INT {} BOOL")),
    *("BOOL + BOOL", "BOOL * BOOL", "0 * BOOL", "- BOOL", "not 0", "not INT"),
    *("INT and BOOL", "0 and false", "true and INT", "1 and 1"),
)
# By the part of the project that first has them. SHOW stands for `return` or a print keyword.
# `ghost`, `t` and `u` are unbound where a mistake begins.
MISTAKES = {
    1: [f"SHOW {expression};" for expression in _WRONG_EXPRESSIONS],
    2: [
        *("SHOW ghost;", "t = ghost;", "t = t + 1;", "SHOW not ghost;", "{ SHOW ghost + 1; }"),
        *("{ t = INT; } SHOW t;", "{ { t = INT; } SHOW t; }", "{ t = INT; } { SHOW t; }"),
        *("t = INT; SHOW T;", "SHOW t; t = INT;", "t = BOOL; u = t + 1;", "return ghost;"),
    ],
    3: [
        *("if 1 then SHOW 1; else SHOW 2;", "if 0 then SHOW 1; else SHOW 2;"),
        *("if ghost then t = 1; else t = 1;", "if true then t = 1; else u = 2; SHOW u;"),
        "if false then { t = 1; } else { u = 2; } SHOW t;",
        "{ if BOOL then { t = 1; } else { t = 2; } } SHOW t;",
        "if BOOL then { { t = 1; } } else { { t = 2; } } SHOW t;",
    ],
    4: [
        *("while 0 do t = 1;", "t = 2; while t do t = t - 1;", "t = true; while t do t = 0;"),
        *("while false do { t = 1; } SHOW t;", "while ghost do t = 1;"),
        "t = true; while t do { { u = 1; } t = false; } SHOW u;",
    ],
}
