"""The samples, as a workspace holds them."""

from functools import cache

from dashboard.workspace.state import Fields, entries_of, loading, notices_of
from sample_jobsets import SAMPLES
from scheduler.files import SIDE_TABLES, Plant, load_plant
from scheduler.solving.settings import suggested_settings

SAMPLES_BY_TITLE = {sample.title: sample for sample in SAMPLES}


@cache  # a workbook takes a process of its own
def _read(title: str) -> Plant:
    path = SAMPLES_BY_TITLE[title].path
    return load_plant(path.read_bytes(), path.name)


def sample_fields(title: str) -> Fields:
    """A sample is the same job set each time that it is chosen, and none of it is the planner's."""
    plant = _read(title)
    jobset = plant.jobset
    assert jobset
    entries = entries_of(jobset)
    return loading(title, entries) | {
        "source": title,
        "borrowed": {name: entries[name] for name in SIDE_TABLES},
        "notices": notices_of(plant.notices, plant.doubts),
        "settings": suggested_settings(jobset),
    }
