"""Pasted transcripts: text copied from the prompt or the manual, with its prompts and replies.

No language has a `[`, so text that begins with a prompt is never a valid program.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

from loops_repl import languages
from loops_repl.core.source import Source

_PROMPT = rf"[^\S\n]*(?:{'|'.join(languages.NAMES)})\[[0-9]+\]>"
_CONTINUATION = r"[^\S\n]*\.\.\.(?!\S)"


def begins_with_prompt(text: str) -> bool:
    return "]>" in text and re.match(_PROMPT, text.lstrip()) is not None


def pasted_inputs(transcript: Source) -> Iterator[tuple[Source, Source]]:
    """For each input of the transcript, its code, and its code with the lines of its reply.

    The prompts become spaces, so that errors and fixes keep their places in the pasted text.
    """
    name, text = transcript.name, transcript.text
    code = re.sub(rf"(?m)^(?:{_PROMPT}|{_CONTINUATION})", lambda found: " " * len(found[0]), text)
    inputs = re.finditer(rf"(?m)^{_PROMPT}.*(?:\n{_CONTINUATION}.*)*", text)
    for (start, end), (reply_end, _) in pairwise([*(i.span() for i in inputs), (len(text), 0)]):
        yield Source(name, code[:end], start=start), Source(name, code[:reply_end], start=start)
