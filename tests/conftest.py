import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Where TeX and the browser are meant to be installed, a test that skips for want of them fails."""
    report = yield
    if report.skipped and os.environ.get("NUMEXAM_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"skipped, but NUMEXAM_NO_SKIPS is set: {report.longrepr}"
    return report
