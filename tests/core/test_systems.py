import re

from tests.support import ROOT

ASKS = re.compile(
    r"sys\.platform|os\.name|(has|get)attr\((os|signal|subprocess)\b|import platform\b"
)


def test_only_one_folder_asks_which_system_this_is():
    sources = [*ROOT.glob("loops_repl/**/*.py"), *ROOT.glob("loops_kernel/**/*.py")]
    askers = {path.parent for path in sources if ASKS.search(path.read_text(encoding="utf-8"))}
    assert askers == {ROOT / "loops_repl/core/systems"}
