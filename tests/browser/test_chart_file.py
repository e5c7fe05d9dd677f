"""The downloaded Gantt chart, opened with no network."""

import re
from dataclasses import replace
from datetime import datetime

import pytest
from playwright.sync_api import expect

from dashboard.charts.gantt.lanes import GanttView
from dashboard.charts.gantt.printable import gantt_html
from scheduler import Clock, JobSet
from tests.dashboard.charts.examples import MONDAY, plant_schedule
from tests.examples import dispatched, operation, random_jobset, table_3_schedule


@pytest.fixture
def open_chart(chromium, tmp_path):
    context = chromium.new_context(viewport={"width": 1400, "height": 900}, offline=True)
    faults = []
    context.on("request", lambda r: r.url.startswith(("file:", "data:")) or faults.append(r.url))
    context.on("weberror", lambda error: faults.append(error.error))

    def open_chart(schedule, **options):
        path = tmp_path / "chart.html"
        path.write_bytes(gantt_html(schedule, **options))
        page = context.new_page()
        page.goto(path.as_uri())
        page.wait_for_function("document.getElementById('sheet').naturalWidth > 0")
        return page

    yield open_chart
    context.close()
    assert faults == []


def pages_printed(page):
    pdf = page.pdf(prefer_css_page_size=True)
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", pdf)
    return ["landscape" if float(width) > float(height) else "portrait" for width, height in sizes]


def texts_on_bars(page):
    return page.locator("#chart .barlayer text").all_text_contents()


def point_at(page, text):
    box = page.locator("#chart .barlayer text", has_text=text).first.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def test_the_papers_chart_shows_every_label_and_prints_on_one_page(open_chart):
    schedule = table_3_schedule()
    page = open_chart(schedule, clock=Clock(datetime(2030, 1, 7, 6)))
    expected = [
        (schedule.label(op), f"06:{op.start:02}–06:{op.end:02}") for op in schedule.operations
    ]
    assert sorted(texts_on_bars(page)) == sorted(2 * [text for two in expected for text in two])
    point_at(page, "2132")
    expect(page.locator(".hovertext")).to_contain_text("Mon 7 Jan 06:06 to Mon 7 Jan 06:22")
    assert pages_printed(page) == ["landscape"]


def zoom(page, left, right):
    area = page.locator("#chart .nsewdrag").first.bounding_box()
    page.mouse.move(area["x"] + left * area["width"], area["y"] + 100)
    page.mouse.down()
    page.mouse.move(area["x"] + right * area["width"], area["y"] + 100, steps=4)
    page.mouse.up()


def dates_on_the_axis(page):
    ticks = page.evaluate("[chart.layout.xaxis.tickvals, chart.layout.xaxis.ticktext]")
    return {x: " ".join(re.sub("<.+?>", " ", text).split()) for x, text in zip(*ticks, strict=True)}


def test_a_large_chart_gains_labels_on_zooming_in_and_still_prints_on_one_page(open_chart):
    jobset = random_jobset(1, 80, 8, 12, 14, rules=False)
    schedule = dispatched(JobSet(tuple(replace(op, job=f"{op.job} A") for op in jobset.operations)))
    page = open_chart(schedule)
    labels = {entry: f"{entry.job} · {entry.operation}" for entry in schedule.operations}
    assert not set(labels.values()) & set(texts_on_bars(page))

    zoom(page, 0.25, 0.31)
    expect(page.locator("#chart .bartext", has_text="·").first).to_be_visible()
    first, last = page.locator("#chart").evaluate("({ layout }) => layout.xaxis.range")
    in_view = [op for op in schedule.operations if first < op.start < op.end - 30 < last - 30]
    assert in_view
    for entry in in_view:
        assert {labels[entry], str(entry.start), str(entry.end)} <= set(texts_on_bars(page))
    assert pages_printed(page) == ["landscape"]


@pytest.mark.parametrize("hide_closed", [False, True])
def test_the_dates_stay_true_and_a_paused_operation_has_one_label(open_chart, hide_closed):
    schedule = plant_schedule()
    clock, hidden = schedule.jobset.clock, (MONDAY - 480) * hide_closed
    page = open_chart(schedule, clock=clock, view=GanttView(hide_closed=hide_closed))
    expect(page.locator("#chart .bartext", has_text="4130")).to_have_count(2)  # machine and tool
    assert "Mon%208%20Mar" in page.locator("#sheet").get_attribute("src")
    whole = dates_on_the_axis(page)
    zoom(page, 0.7, 0.99)
    page.wait_for_function("x => chart.layout.xaxis.tickvals[0] > x", arg=min(whole))
    for ticks in whole, dates_on_the_axis(page):
        assert any(text.endswith("Mon 8 Mar") for text in ticks.values())
        for x, text in ticks.items():
            moment = clock.at(x + hidden * (x >= 480))
            assert text in (f"{moment:%H:%M}", f"{moment:%H:%M %a} {moment.day} Mar")


def test_a_narrow_bar_keeps_its_label_turned_on_its_side(open_chart):
    page = open_chart(dispatched(JobSet((operation("J1", 1, M1=70), operation("J1", 2, M1=1)))))
    box = page.locator("#chart .bartext", has_text="1210").bounding_box()
    assert box["height"] > box["width"] > 0


def test_names_are_shown_as_typed(open_chart):
    name = "</script><b>%{x}$a&lt;"
    schedule = dispatched(JobSet((operation(name, 1, name, **{name: 3}),)))
    expect(open_chart(schedule).locator("#chart .bartext")).to_have_text([f"{name} · 1"] * 2)
    page = open_chart(schedule, title=name, view=GanttView(numbered=True))
    expect(page.locator("h1")).to_have_text(name)
    expect(page.locator("#chart .legendtext")).to_have_text(f"{name} [1]")
    expect(page.locator("#chart .ytick").get_by_text(f"{name} [1]")).to_have_count(2)
    expect(page.locator("footer")).to_contain_text(f"Jobs: 1 = {name}")
    point_at(page, "1111")
    expect(page.locator(".hovertext")).to_contain_text(f"Machine {name}, tool {name}")
