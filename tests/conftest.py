import os

import pytest
from hypothesis import HealthCheck, Phase, settings

os.environ["QT_QPA_PLATFORM"] = os.environ.get("BRICKWALL_TEST_PLATFORM", "offscreen")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
    phases=[Phase.explicit, Phase.generate, Phase.shrink],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Preferences, library and recovery files of each test's own."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("BRICKWALL_HOME", str(folder))
    return folder
