import gc

import pytest

from eurex_notices import UnreadableFileError, parse
from eurex_notices.garbage import collected_rarely


@pytest.fixture(autouse=True)
def usual_thresholds():
    before = gc.get_threshold()
    gc.set_threshold(701, 11)
    yield
    gc.set_threshold(*before)


def test_the_setting_is_put_back_after_a_failed_reading(tmp_path):
    with pytest.raises(UnreadableFileError):
        parse(tmp_path / "missing.pdf")
    assert gc.get_threshold()[:2] == (701, 11)


def test_readings_that_overlap_leave_the_setting_as_it_was():
    first, second = collected_rarely(), collected_rarely()
    first.__enter__()
    second.__enter__()
    assert gc.get_threshold()[0] > 10_000
    first.__exit__(None, None, None)
    second.__exit__(None, None, None)
    assert gc.get_threshold()[:2] == (701, 11)


def test_a_collector_that_is_switched_off_stays_off():
    gc.set_threshold(0)
    with collected_rarely():
        assert gc.get_threshold()[0] == 0
