"""The samples, as a workspace holds them."""

from functools import cache

from dashboard.workspace.state import Fields, entries_of, loading
from sample_jobsets import SAMPLES
from scheduler.files import SIDE_TABLES, read_jobset
from scheduler.solving.settings import suggested_settings

SAMPLES_BY_TITLE = {sample.title: sample for sample in SAMPLES}

_read = cache(read_jobset)  # a workbook takes a process of its own


def sample_fields(title: str) -> Fields:
    """A sample is the same job set each time that it is chosen, and none of it is the planner's."""
    jobset = _read(SAMPLES_BY_TITLE[title].path)
    entries = entries_of(jobset)
    return loading(title, entries) | {
        "source": title,
        "borrowed": {name: entries[name] for name in SIDE_TABLES},
        "notices": jobset.notices,
        "doubts": jobset.doubts,
        "settings": suggested_settings(jobset),
    }
