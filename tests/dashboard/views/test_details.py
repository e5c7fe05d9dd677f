from types import SimpleNamespace

import pandas as pd
import pytest

from dashboard.views.results import details
from scheduler.analysis.wording import length, moment
from tests.analysis.plants import MONDAY, a_week_of_work, planned, result_of


@pytest.fixture
def shown(monkeypatch):
    def shown(rows):
        tables, jobset = [], a_week_of_work()
        monkeypatch.setattr(details.st, "dataframe", lambda table, **_: tables.append(table))
        page = SimpleNamespace(cached=lambda _name, _inputs, compute: compute())
        result = result_of(planned(jobset))
        run = SimpleNamespace(result=result, jobset=jobset, clock=jobset.clock, replan=None)
        table = pd.DataFrame({"done": [0, 90] * rows, "late": [None, 4560] * rows})
        details.show_times(page, run, lambda: table, {"done": moment, "late": length}, "")
        return tables[0]

    return shown


def test_a_table_shows_words_and_keeps_its_numbers_for_sorting(shown):
    table = shown(1)
    assert table.to_string(delimiter="|").splitlines()[1:] == [
        "0|Mon 1 Mar 06:00|",
        "1|Mon 1 Mar 07:30|3 days 4 h",
    ]
    assert table.data["late"][1] == 4560


def test_a_large_table_has_dates_and_text(shown):
    table = shown(details.MOST_CELLS_STYLED)
    assert (table["done"][0], table["late"][1]) == (MONDAY, "3 days 4 h")
