"""Files that need a word from the planner."""

import csv
import io
from pathlib import Path

import xlsxwriter
from playwright.sync_api import expect

from scheduler.files import table_csv
from tests.files.export.test_writing import sheets_of

FIXTURES = Path(__file__).parents[1] / "fixtures"
ROWS = [["A-1", 10, "Fräse", 4], ["A-1", 20, "Säge", 5], ["B-2", 10, "Säge", 3]]
LOSE_A_MESSAGE = """(text) => {
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (data) {
        if (new TextDecoder().decode(data).includes(text)) WebSocket.prototype.send = send;
        else send.call(this, data);
    };
}"""


def workbook(**sheets):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return data.getvalue()


def coded(day, step=1):
    """An ERP's export under the headers ZF01 to ZF16. A `step` of -1 reverses its columns."""
    _, *rows = csv.reader((FIXTURES / f"erp_{day}.csv").read_text("utf-8").splitlines())
    return table_csv([row[::step] for row in ([f"ZF{n:02}" for n in range(1, 17)], *rows)])


def test_an_export_with_codes_for_headers_is_mapped_once(planner):
    planner.upload("monday.csv", coded("monday"))
    planner.sees("Choose a column for the job, machine and time.")
    planner.sees("Paper job set 5: 5 jobs")
    planner.page.get_by_label("Meaning of ZF01").focus()
    planner.page.keyboard.type("job\t")
    meanings = {3: "Carry", 4: "Quantity", 5: "Due", 6: "Operation", 7: "Machine", 8: "Carry"}
    for number, meaning in (meanings | {9: "Setup", 10: "Time per piece", 13: "Tool"}).items():
        planner.map(f"ZF{number:02}", meaning)
    planner.map("ZF10", "in hours", "Unit")
    expect(planner.page.locator(".fms-route")).to_contain_text("WO-24101SAW 33 min")
    planner.press("Use this mapping")
    planner.press("Start then")
    planner.sees("monday.csv (edited): 7 jobs")
    planner.fill("Time limit (s)", 0.5)
    planner.run(1)
    expect(planner.chart("gantt").locator(".bars .point").first).to_be_attached()
    hovers = planner.chart("gantt").evaluate("chart => chart.data.flatMap(each => each.hovertext)")
    assert any("ZF03: Customer A<br>ZF08: Saw to length" in text for text in filter(None, hovers))
    header, first, *_ = sheets_of(planner.download("Download workbook"))["Orders"]
    assert first[header.index("ZF03")] == "Customer A"

    planner.page.reload()
    planner.view("Job set")
    planner.upload("tuesday.csv", coded("tuesday", step=-1))
    planner.sees("tuesday.csv: 7 jobs")
    planner.sees("Read as last time.")
    planner.upload("renamed.csv", coded("tuesday").replace(b"ZF13", b"ZF31"))
    planner.sees("There is no column 'ZF13' to use as the tool, which the recipe needs.")
    planner.press("Ignore 'ZF13'")
    planner.sees("Column 'ZF31' is not read")


def test_sheets_are_given_their_tables_and_orders_their_columns(planner):
    header = ["job", "operation", "machine", "time"]
    orders = [["K1", "K2"], ["A-1", "03/04/2099"]]
    book = workbook(Early=[header, *ROWS], Late=[header, ROWS[0]], Blatt=orders)
    planner.upload("weeks.xlsx", book)
    planner.choose("Sheet Late", "Job set")
    planner.sees("1 job, 1 step")
    planner.choose("Sheet Blatt", "Orders")
    planner.map("K1", "Job")
    planner.page.evaluate(LOSE_A_MESSAGE, '"K2"')
    planner.map("K2", "Due")
    planner.click_label("Month first")
    planner.press("Use this mapping")
    planner.sees("When does the plan start?")
    planner.tab("Orders")
    expect(planner.cell(0, 4, "orders")).to_have_text("2099-03-04")


def test_bad_cells_are_mended_in_the_editor(planner):
    planner.upload("typo.csv", b"job,operation,machine,time\nJ1,1,M1,4\nJ1,2,M1,five\n")
    planner.sees("'five' is not a number")
    planner.press("Open in the editor to mend")
    expect(planner.cell(1, 4)).to_have_text("five")
    planner.type_in(1, 4, "5")
    planner.run(1)
    expect(planner.makespan()).to_have_text("9")


def test_an_answer_can_be_changed_after_a_reload_and_its_recipe_forgotten(visit):
    planner = visit()
    export = b"Job,Machine 1,Time 1,Machine 2,Time 2\nA,Saw,4,Mill,5\nB,Mill,3,Saw,2\n"
    planner.upload("monday.csv", export)
    route = planner.page.locator(".st-key-mapping .fms-route")
    expect(route).to_have_text("ASaw 4 or Mill 5")
    planner.text("Steps: each job").click()
    expect(route).to_have_text("ASaw 4Mill 5")
    planner.press("Use this mapping")
    planner.sees("monday.csv: 2 jobs, 4 operations")

    planner.page.reload()
    planner.press("Map columns")
    planner.text("Alternates: each job").click()
    expect(route).to_have_text("ASaw 4 or Mill 5")
    planner.press("Use this mapping")
    planner.sees("monday.csv: 2 jobs, 2 operations")

    planner.tab("Shop")
    planner.unfold("recipes")
    recipe = planner.download("Download recipe")
    assert b'across = "alternates"' in recipe
    planner.press("Forget")
    planner.sees_no("Job set: monday.csv")
    planner.upload("erp.toml", recipe, "Upload recipe")
    planner.sees("Job set: erp.toml")
    planner.upload("next.csv", export)
    planner.sees("Read as last time.")


def test_a_doubt_about_the_orders_stands_beside_the_verdict_until_they_are_replaced(planner):
    planner.tab("Orders")
    planner.upload("old.csv", b"Order,Due,Status\nJ1,90,Cancelled\n", "Upload orders")
    planner.grid("orders").shows(0, "J1")
    planner.run(1)
    expect(planner.page.locator(".st-key-answer")).to_contain_text("'Status' says 'Cancelled'")
    planner.view("Job set")
    planner.upload("new.csv", b"Order,Due,Status\nJ2,90,Open\n", "Upload orders")
    planner.grid("orders").shows(0, "J2")
    planner.run(2)
    planner.sees_no("Only if the file was read as you meant it")
