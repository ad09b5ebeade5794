"""`write_file`, through which every file that a user names is written."""

import os
import subprocess
import sys

import pytest

from loops_repl.core.files import write_file

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs links and limits on files")
WRITE = "import sys; from loops_repl.core.files import write_file\n"


@pytest.mark.parametrize("old", [{}, {"marks": "old"}])
def test_a_full_disk_leaves_the_folder_as_it_was(tmp_path, old):
    for name, text in old.items():
        (tmp_path / name).write_text(text)
    code = WRITE + "from resource import *; setrlimit(RLIMIT_FSIZE, (99, 99))\n"
    code += "write_file(sys.argv[1], bytes(999))"
    done = subprocess.run([sys.executable, "-c", code, tmp_path / "marks"], capture_output=True)
    assert b"File too large" in done.stderr
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == old


def test_a_link_and_the_permissions_stay(tmp_path):
    (link := tmp_path / "link").symlink_to(real := tmp_path / "real")
    write_file(link, b"old")
    real.chmod(0o640)
    write_file(link, b"new")
    assert link.is_symlink() and real.read_text() == "new" and real.stat().st_mode & 0o777 == 0o640
    with pytest.raises(FileExistsError):
        write_file(link, b"newer", overwrite=False)
    assert real.read_text() == "new" and sorted(os.listdir(tmp_path)) == ["link", "real"]


def test_standard_output_is_written_in_place_even_if_it_is_a_file(tmp_path):
    code = WRITE + "print(1, flush=True); write_file('/dev/stdout', b'2'); print(3)"
    with open(tmp_path / "out", "w") as out:
        subprocess.run([sys.executable, "-c", code], stdout=out, check=True)
    assert (tmp_path / "out").read_text() == "1\n23\n"
