"""The interactive prompt."""

from prompt_toolkit import PromptSession
from prompt_toolkit.auto_suggest import AutoSuggestFromHistory
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.layout.processors import HighlightMatchingBracketProcessor
from prompt_toolkit.lexers import PygmentsLexer

from loops_repl.core.systems import system
from loops_repl.session import Session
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
    while not console.wants_to_leave:
        try:
            console.end_line()
            history.warn_once()
            session.execute(_read_input(editor, session), console)
        except KeyboardInterrupt:
            continue
        except EOFError:
            return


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
    )
    if text.strip() == "\x1a":  # Ctrl-Z means the end of input on Windows
        raise EOFError
    return text
