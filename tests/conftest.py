import signal

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.systems"]
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# A shell starts background jobs with interrupts ignored, and our subprocesses would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session", autouse=True)
def isolated_environment(tmp_path_factory):
    """No test touches the user's history or settings, and a bug of ours raises its exception."""
    home = tmp_path_factory.mktemp("home")
    with pytest.MonkeyPatch.context() as patch:
        for name in ("HOME", "USERPROFILE", "WIN_PD_OVERRIDE_LOCAL_APPDATA"):
            patch.setenv(name, str(home))
        for name in ("XDG_DATA_HOME", "XDG_CACHE_HOME", "IPYTHONDIR", "JUPYTER_DATA_DIR"):
            patch.setenv(name, str(home / name.lower()))
        patch.setenv("JUPYTER_CONFIG_DIR", str(home / "jupyter_config"))
        patch.setenv("LOOPS_DEBUG", "1")
        patch.delenv("NO_COLOR", raising=False)
        yield
