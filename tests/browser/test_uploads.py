"""Files that need a word from the planner."""

import io
import re

import xlsxwriter
from playwright.sync_api import expect

ROWS = [["A-1", 10, "Fräse", 4], ["A-1", 20, "Säge", 5], ["B-2", 10, "Säge", 3]]


def workbook(**sheets):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return data.getvalue()


def test_unknown_columns_of_a_workbook_are_assigned(planner):
    headers = {"Job": "Kennung", "Operation": "Folge", "Machine": "Platz", "Time": "Vorgabe"}
    planner.upload("export.xlsx", workbook(Plan=[list(headers.values()), *ROWS]))
    planner.sees("Which column of export.xlsx is which?")
    planner.sees("Paper job set 5: 5 jobs")
    for field, header in headers.items():
        planner.choose(f"{field} column", header)
    planner.press("Use these columns")
    planner.sees("export.xlsx: 2 jobs, 3 operations, 2 machines")
    planner.run(1)
    expect(planner.makespan()).to_have_text("9")


def test_the_planner_chooses_between_sheets(planner):
    header = ["job", "operation", "machine", "time"]
    planner.upload("weeks.xlsx", workbook(Early=[header, *ROWS], Late=[header, ROWS[0]]))
    planner.choose("Sheet", "Late")
    planner.press("Use this sheet")
    planner.sees("weeks.xlsx: 1 job, 1 operation")


def test_bad_cells_are_mended_in_the_editor(planner):
    planner.upload("typo.csv", b"job,operation,machine,time\nJ1,1,M1,4\nJ1,2,M1,five\n")
    planner.sees("typo.csv was not loaded")
    planner.press("Open in the editor to mend")
    expect(planner.cell(1, 4)).to_have_text("five")
    planner.type_in(1, 4, "5")
    planner.run(1)
    expect(planner.makespan()).to_have_text("9")


def test_a_doubt_is_asked_once_and_its_answer_can_be_changed(visit):
    planner = visit()

    def export(job):
        return (
            f"Job,Machine 1,Time 1,Machine 2,Time 2\n{job},Saw,4,Mill,5\nB,Mill,3,Saw,2\n".encode()
        )

    planner.upload("monday.csv", export("A"))
    question = planner.page.locator(".st-key-upload-question")
    expect(question.locator(".fms-route")).to_have_text(
        [re.compile("Saw 4 or Mill 5"), "ASaw 4Mill 5"]
    )
    planner.sees("Paper job set 5: 5 jobs")
    question.get_by_role("button", name=re.compile("step", re.I)).click()
    planner.sees("monday.csv: 2 jobs, 4 operations")
    planner.sees("2 steps each")

    planner.page.reload()
    planner.settle()
    planner.upload("next.csv", export("C"))
    planner.sees("next.csv: 2 jobs, 4 operations")
    planner.sees("Read as last time")
    planner.press("Change the answers")
    question.get_by_role("button").first.click()
    planner.sees("next.csv: 2 jobs, 2 operations")

    setups = b"Job,Op,Machine,Set-up,Time\nA,1,Saw,60,4\n"
    planner.upload("setups.csv", setups)
    planner.sees("Leave out the set-up")
    planner.settle()
    expect(planner.page.get_by_text("was added to each time")).to_have_count(1)
    planner.press("Leave out the set-up")
    planner.sees_no("was added to each time")
    planner.upload("again.csv", setups)
    planner.sees("Read as last time: Leave out the set-up.")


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
