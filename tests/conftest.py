import os

import pytest
from hypothesis import HealthCheck, settings

from ocrd_tfskew.threads import use_one_thread

pytest.register_assert_rewrite("helpers")
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# By default OCR-D skips a page that fails, and the run looks fine.
os.environ["OCRD_MISSING_OUTPUT"] = "ABORT"
use_one_thread()
