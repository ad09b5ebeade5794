"""Changes to the text of `student`, a Loops interpreter. `variants` applies them."""

_BLOCK = "self.body(statement, dict(variables))"
_THEN = "self.body(then if self.typed(bool, test, variables) else otherwise, variables)"
_TEST = "while self.typed(bool, test, variables):"
_BODY = "self.body(body, variables)"
_AND = "self.typed(bool, left, variables) and self.typed(bool, right, variables)"
_OPERANDS = "a, b = self.typed(int, left, variables), self.typed(int, right, variables)"
_RESULT = '{"+": a + b, "-": a - b, "*": a * b, "<=": a <= b}[operator]'
_EQUAL = "first == self.typed(type(first), right, variables)"
_ASSIGN = "variables[name] = self.evaluate(value, variables)"
_UNBOUND = 'raise Wrong("Unbound Variable", expression.span.start)'
_RIGHT = "self.expression(LEVELS[symbol])"
_PREFIX = "self.expression(PREFIXES[word])"
_START = 'self.output, self.rounds = "", 0\n        try:'
_CHECKING = f"""{_START}
            __import__("tests.testing.against.checker", fromlist="*").check(program, Wrong)"""
_NAME = "[A-Za-z][A-Za-z0-9]*"


def _wrapping(bits):
    half = 2 ** (bits - 1)
    return _RESULT, f"a <= b if operator == '<=' else ({_RESULT} + {half}) % {2 * half} - {half}"


def _catching(call):
    return call, f"with __import__('contextlib').suppress(Returned): {call}"


def _unchecked(symbol):
    lax = "(self.evaluate(left, variables), self.evaluate(right, variables))"
    return _OPERANDS, f"a, b = {lax} if operator == {symbol!r} else ({_OPERANDS[7:]})"


# Faulty interpreters, grouped by the first part of the project that shows the fault. Each is a
# piece of source text and its replacement.
FAULTY = {
    1: {
        "sum before product": ('"*": 5', '"*": 3.5'),
        "product level with sum": ('"*": 5', '"*": 4'),
        "plus before minus": ('"+": 4', '"+": 4.5'),
        "minus level with product": ('"-": 4', '"-": 5'),
        "and before comparison": ('"and": 1', '"and": 3.5'),
        "and level with comparison": ('"and": 1', '"and": 3'),
        "order before sum": ('"<=": 3', '"<=": 4.5'),
        "equality before sum": ('"==": 3', '"==": 4.5'),
        "groups to the right": (_RIGHT, "self.expression(LEVELS[symbol] - 0.5)"),
        "subtracts the wrong way": ("a - b,", "b - a,"),
        "no negative difference": ("a - b,", "max(a - b, 0),"),
        "less than": ("a <= b}", "a < b}"),
        "compares the wrong way": ("a <= b}", "b <= a}"),
        "compares digits": ("a <= b}", "str(a) <= str(b)}"),
        "compares sizes": ("a <= b}", "abs(a) <= abs(b)}"),
        "equal is at most": ("first == self", "first <= self"),
        "equal is at least": ("first == self", "first >= self"),
        "and is or": (_AND, _AND.replace(" and ", " or ")),
        "and is equality": (_AND, _AND.replace(" and ", " == ")),
        "and is its right side": (_AND, f"({_AND.replace(' and ', ', ')})[1]"),
        "and is its left side": (_AND, f"({_AND.replace(' and ', ', ')})[0]"),
        "and takes any right side": (_AND, _AND.replace("typed(bool, right", "evaluate(right")),
        "and takes any left side": (_AND, _AND.replace("typed(bool, left", "evaluate(left")),
        "not does nothing": ("return not self", "return self"),
        "not takes integers": ("not self.typed(bool, operand", "not self.evaluate(operand"),
        "minus takes Booleans": ("-self.typed(int, operand", "-self.evaluate(operand"),
        "minus makes negative": (
            "return -self.typed(int, operand, variables)",
            "return -abs(self.typed(int, operand, variables))",
        ),
        "plus takes Booleans": _unchecked("+"),
        "difference takes Booleans": _unchecked("-"),
        "times takes Booleans": _unchecked("*"),
        "32 bits": _wrapping(32),
        "floating point": ("Literal(int(word)", "Literal(int(float(word))"),
        "one digit": ("[0-9]+|", "[0-9]|"),
        "sign in the number": ("[0-9]+|", "-?[0-9]+|"),
        "one prefix only": ("word in PREFIXES:", "word in PREFIXES and self.words[-1] != word:"),
        "no tabs": (r"[ \t\n]+", r"[ \n]+"),
        "needs spaces": ("[0-9]+|", r"[0-9][^\s;)]*|"),
        "Booleans as digits": ('f"{value}\\n"', 'f"{value:d}\\n"'),
        "returns the last": ("in program.statements:", "in program.statements[::-1]:"),
        "zero is no result": ('"" if value is None', '"" if not value'),
        "failure is silent": ('f"EvalError: {mistake[0]}\\n", 2', '"", 0'),
    },
    2: {
        "blocks leak": (_BLOCK, "self.body(statement, variables)"),
        "blocks start empty": (_BLOCK, "self.body(statement, {})"),
        "blocks update outer names": (
            _BLOCK,
            "own = dict(variables); self.body(statement, own); "
            "variables.update({name: own[name] for name in variables})",
        ),
        "blocks leak new names": (
            _BLOCK,
            "own = dict(variables); self.body(statement, own); variables.update(own | variables)",
        ),
        "blocks copy the top level": (_BLOCK, "self.body(statement, dict(self.variables))"),
        "inner blocks leak": (
            _BLOCK,
            "self.body(statement, dict(variables) if variables is self.variables else variables)",
        ),
        "return leaves only its block": _catching(_BLOCK),
        "first binding wins": (
            _ASSIGN,
            "variables.setdefault(name, self.evaluate(value, variables))",
        ),
        "binds before evaluating": (_ASSIGN, f"variables.setdefault(name, 0); {_ASSIGN}"),
        "variables hold integers": (_ASSIGN, "variables[name] = self.typed(int, value, variables)"),
        "variables keep their type": (
            _ASSIGN,
            "variables[name] = self.typed(type(variables[name]), value, variables) "
            "if name in variables else self.evaluate(value, variables)",
        ),
        "unbound is zero": (_UNBOUND, "return 0"),
        "unbound is false": (_UNBOUND, "return False"),
        "zero is unbound": ("if name not in variables:", "if not variables.get(name):"),
        "print ends its line": ('"print": ""', '"print": "\\n"'),
        "print adds a space": ('"print": ""', '"print": " "'),
        "print_space adds nothing": ('"print_space": " "', '"print_space": ""'),
        "print_space ends its line": ('"print_space": " "', '"print_space": "\\n"'),
        "print_endline adds a space": ('"print_endline": "\\n"', '"print_endline": " "'),
        "prints capitals": (".lower() + ENDINGS", " + ENDINGS"),
        "prints negatives in brackets": (
            ".lower() + ENDINGS",
            ".lower().replace('-', '~') + ENDINGS",
        ),
        "failure loses output": ("return self.output, None,", 'return "", None,'),
        "return loses output": (
            "value = returned.args[0]",
            'value, self.output = returned.args[0], ""',
        ),
        "no comments": (r"//[^\n]*|", ""),
        "comment needs a line end": (r"//[^\n]*|", r"//[^\n]*\n|"),
        "comment needs text": (r"//[^\n]*|", r"//[^\n]+|"),
        "comment needs a space": (r"//[^\n]*|", r"//(?: [^\n]*)?(?![^\n])|"),
        "comment is words": (r"//[^\n]*|", r"//[\w ]*|"),
        "comment ends at a semicolon": (r"//[^\n]*|", r"//[^\n;]*;?|"),
        "comment takes the rest": (r"//[^\n]*|", r"//[\s\S]*|"),
        "comment starts a line": (r"[ \t\n]+|//[^\n]*|", r"(?m:^ *//[^\n]*)|[ \t\n]|"),
        "no digits in names": (_NAME, "[A-Za-z]+"),
        "no capitals in names": (_NAME, "[a-z][a-z0-9]*"),
        "names ignore case": (
            "        return word\n\n\nclass",
            "        return word.lower()\n\n\nclass",
        ),
        "names are cut short": (
            "        return word\n\n\nclass",
            "        return word[:8]\n\n\nclass",
        ),
        "if begins no name": (_NAME, f"if|{_NAME}"),
        "do begins no name": (_NAME, f"do|{_NAME}"),
        "not begins no name": (_NAME, f"not|{_NAME}"),
        "print begins no name": (_NAME, f"print|{_NAME}"),
        "true begins no name": (_NAME, f"true|{_NAME}"),
    },
    3: {
        "branches are scopes": (
            _THEN,
            _THEN.replace("otherwise, variables", "otherwise, dict(variables)"),
        ),
        "braces under if are a scope": (_THEN, _THEN.replace("self.body", "self.execute")),
        "braces under else are a scope": (
            _THEN,
            "self.body(then, variables) if self.typed(bool, test, variables) "
            "else self.execute(otherwise, variables)",
        ),
        "branches reach the top level": (_THEN, _THEN.replace("otherwise, ", "otherwise, self.")),
        "branches are swapped": (_THEN, _THEN.replace("if self", "if not self")),
        "else always runs": (
            _THEN,
            "self.typed(bool, test, variables) and self.body(then, variables); "
            "self.body(otherwise, variables)",
        ),
        "if takes integers": (_THEN, _THEN.replace("typed(bool, ", "evaluate(")),
        "return leaves only its branch": _catching(_THEN),
        "doubled braces leak": (
            _THEN,
            "arm = then if self.typed(bool, test, variables) else otherwise; "
            "lone = isinstance(arm, Block) and len(arm.statements) == 1; "
            "self.body(arm.statements[0] if lone else arm, variables)",
        ),
    },
    4: {
        "loop bodies are scopes": (_BODY, "self.execute(body, variables)"),
        "loops are scopes": (_TEST, f"variables = dict(variables)\n                {_TEST}"),
        "loops drop new names": (
            _BODY,
            "own = dict(variables); self.body(body, own); "
            "variables.update({name: own[name] for name in variables})",
        ),
        "loops run once at most": (_TEST, _TEST.replace("while", "if")),
        "loops run once at least": (_TEST, f"{_BODY}\n                {_TEST}"),
        "while takes integers": (_TEST, "while self.evaluate(test, variables):"),
        "while checks its test once": (
            _TEST,
            "self.typed(bool, test, variables)\n"
            "                while self.evaluate(test, variables):",
        ),
        "return is continue": _catching(_BODY),
        "return is break": (
            _BODY,
            f"try: {_BODY}\n                    except Returned: break",
        ),
        "loops end at 1000 rounds": (_TEST, _TEST.replace(":", " and self.rounds < 1000:")),
    },
}
# Correct interpreters that choose differently from us where the course leaves a choice.
RIGHT = {
    "plain": ("", ""),
    "63 bits": _wrapping(63),
    "eager and": (_AND, f"all([{_AND.replace(' and ', ', ')}])"),
    "compares anything": (_EQUAL, "repr(first) == repr(self.evaluate(right, variables))"),
    "compares only integers": (
        _EQUAL,
        "self.typed(int, left, variables) == self.typed(int, right, variables)",
    ),
    "orders Booleans": _unchecked("<="),
    "loose prefixes": (_PREFIX, "self.expression(0)"),
    "tight prefixes": (_PREFIX, "self.operand()"),
    "equality looser than order": ('"==": 3', '"==": 2.5'),
    "value amid space": ('f"{value}\\n"', 'f" \\n {value}"'),
    "message in the output": (
        'output, f"EvalError: {mistake[0]}\\n", 2',
        'output + mistake[0], "", 1',
    ),
    "errors as text": (
        'output, f"EvalError: {mistake[0]}\\n", 2',
        'f"{output}Error: {mistake[0]}", "", 0',
    ),
    "value with a label": ('f"{value}\\n"', 'f"- : {type(value).__name__} = {value}\\n"'),
    "checks types first": (_START, _CHECKING),
    "checks that variables keep their type": (
        _START,
        _CHECKING.replace("Wrong)", "Wrong, fixes_types=True)"),
    ),
    "failure with status 0": ('\\n", 2', '\\n", 0'),
}
