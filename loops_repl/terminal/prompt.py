"""The interactive prompt."""

from functools import partial

from prompt_toolkit import PromptSession
from prompt_toolkit.auto_suggest import AutoSuggestFromHistory
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.input.typeahead import get_typeahead, store_typeahead
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout.processors import HighlightMatchingBracketProcessor
from prompt_toolkit.lexers import PygmentsLexer

from loops_repl.core.systems import system
from loops_repl.session import Session
from loops_repl.session.interrupts import Interrupts
from loops_repl.terminal.completion import SessionCompleter
from loops_repl.terminal.history import SavedHistory
from loops_repl.terminal.keys import KEY_HELP, key_bindings
from loops_repl.terminal.lines import banner, prompts
from loops_repl.terminal.streams import StreamConsole
from loops_repl.terminal.style import STYLE
from loops_repl.terminal.toolbar import Toolbar
from loops_repl.views.highlighting import lexer_class


def run_prompt(session: Session, console: StreamConsole, vi: bool) -> None:
    console.key_help = KEY_HELP
    console.notify(banner(session, has_editor=True))
    system.choose_editor()
    history = SavedHistory(console.notify)
    editor: PromptSession[str] = PromptSession(
        multiline=True,
        vi_mode=vi,
        style=STYLE,
        include_default_pygments_style=False,
        input_processors=[HighlightMatchingBracketProcessor("(){}")],
        key_bindings=key_bindings(session),
        completer=SessionCompleter(session),
        complete_while_typing=False,
        reserve_space_for_menu=6,
        history=history,
        enable_history_search=True,
        auto_suggest=AutoSuggestFromHistory(),
        enable_open_in_editor=True,
        enable_suspend=True,
    )
    interrupts = Interrupts()
    interrupts.watch_finalizers()
    interrupts.begin_request()
    # Any key may be the Enter that runs the input, so each key discards an earlier Ctrl-C.
    editor.app.key_processor.before_key_press += lambda _: interrupts.begin_request()
    while not console.wants_to_leave:
        console.end_line()
        history.warn_once()
        try:
            text = _read_input(editor, session)
        except KeyboardInterrupt:
            continue
        except EOFError:
            return
        if _take_queued_ctrl_c(editor):
            interrupts.interrupt()
        try:
            interrupts.allow(partial(session.execute, text, console))
        except KeyboardInterrupt:  # before the run began; the session reports a later Ctrl-C
            console.notify("Interrupted.")


def _take_queued_ctrl_c(editor: PromptSession[str]) -> bool:
    """Whether Ctrl-C came so soon after Enter that it arrived as a key, and not as a signal.

    If so, the keys typed before it are dropped, as a terminal drops them.
    """
    keys = get_typeahead(editor.input) + editor.input.read_keys()
    taken = max((at + 1 for at, press in enumerate(keys) if press.key == Keys.ControlC), default=0)
    store_typeahead(editor.input, keys[taken:])
    return taken > 0


def _read_input(editor: PromptSession[str], session: Session) -> str:
    first, others = prompts(session)
    toolbar = Toolbar(session)

    def draw_toolbar() -> StyleAndTextTuples:
        return toolbar.draw(editor.default_buffer.text, editor.output.get_size().columns)

    text = editor.prompt(
        first,
        prompt_continuation=lambda width, line, wraps: " " * width if wraps else others,
        lexer=PygmentsLexer(lexer_class(session.language)),
        bottom_toolbar=draw_toolbar,
        handle_sigint=False,
    )
    if text.strip() == "\x1a":  # Ctrl-Z means the end of input on Windows
        raise EOFError
    return text
