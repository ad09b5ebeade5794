"""Writes the tree of a Loops or MiniOOL program with another language's habits."""

import re

from loops_repl.core.syntax.tree import children

HABITS = ("python", "c", "pascal", "done", "end", "end if")
CLOSERS = {
    "done": {"while": "done", "if": "fi"},
    "end": {"while": "end", "if": "end"},
    "end if": {"while": "end while;", "if": "end if;"},
}


class Rewriter:
    def __init__(self, language, habit, chance):
        self.language, self.habit, self.chance = language, habit, chance
        # Only Python needs its lines and their indentation.
        self.indent = chance.choice(["  ", "    ", "\t", *[""] * (habit != "python")])
        self.joins_lines = 0 if habit == "python" else chance.choice([0, 0, 0.5, 1])

    def program(self, tree):
        return "\n".join(self.sequence(list(children(tree)))) + "\n"

    def sequence(self, statements):
        lines = []
        while statements:
            counting = self.counting_loop(*statements[:2]) if statements[1:] else None
            lines += counting or self.statement(statements[0])
            statements = statements[2 if counting else 1 :]
        return lines

    def counting_loop(self, first, loop):
        """The lines of a `for`, if the two statements are the loop that counts with `turn`."""
        heads = {
            "python": "for turn in range(2):",
            "c": "for (int turn = 0; turn < 2; turn++) {",
            "done": "for turn = 0 to 1 do",
        }
        if first.span.text != "turn = 0;" or self.habit not in heads:
            return None
        body = self.sequence(list(children(loop.body))[:-1])
        closer = {"c": ["}"], "done": ["done;"]}.get(self.habit, [])
        return self.laid_out([heads[self.habit], *(self.indent + line for line in body), *closer])

    def statement(self, node):
        keyword = type(node).__name__.lower()
        if keyword not in ("if", "while"):
            return self.simple(node.span.text).split("\n")
        test, *bodies = children(node)
        test, word = test.span.text, "then" if keyword == "if" else "do"
        head, middle, closer = {
            "python": (f"{keyword} {test}:", "else:", None),
            "c": (f"{keyword} ({test}) {{", "} else {", "}"),
            "pascal": (f"{keyword} {test} {word} begin", "end else begin", "end;"),
        }.get(self.habit) or (f"{keyword} {test} {word}", "else", CLOSERS[self.habit][keyword])
        lines = []
        for before, body in zip((head, middle), bodies, strict=False):
            inner = list(children(body)) if type(body).__name__ == "Block" else [body]
            lines += [before, *(self.indent + line for line in self.sequence(inner))]
        return self.laid_out(lines + [closer] * bool(closer))

    def laid_out(self, lines):
        if self.chance.random() >= self.joins_lines or any(map(_needs_line_end, lines)):
            return lines
        return [" ".join(line.strip() for line in lines) + ";" * (self.language == "miniool")]

    def simple(self, text):
        if "{" in text or "proc" in text or "\n" in text:
            return text
        text = text.removesuffix(";")
        if self.habit in ("python", "c"):
            text = re.sub(r"^(\w+) = \1 ([-+*]) (\w+)$", r"\1 \2= \3", text)
        # A `print` keeps its `;`, because Python's would end the line.
        if self.habit == "python" and not re.match(r"print\b", text):
            return re.sub(r"^print_endline\b *(.*)", r"print(\1)", text)
        if self.habit == "pascal":
            text = re.sub(r"^(\w+) = ", r"\1 := ", text)
            text = re.sub(r"^print_endline (.*)", r"writeln(\1)", text)
        return text + ";"


def _needs_line_end(line):
    """Whether the line is code that was kept as it stood, and so may lack its `;`."""
    return "proc" in line or "|||" in line or line.strip().startswith("{")
