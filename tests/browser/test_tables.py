"""Orders, shifts, changeovers and moves are entered on the page."""

import re
from datetime import datetime, time

from playwright.sync_api import expect

from scheduler.files import load_jobset


def downloaded(planner):
    planner.press("Download")
    return load_jobset(planner.download("Download job set workbook"), "plant.xlsx")


def test_orders_are_asked_about_until_they_are_clear(visit):
    planner = visit()
    planner.tab("Orders")
    planner.sees_no("Times in")
    planner.upload("orders.csv", b"Order,Qty,Due date\nJ1,10,03/04/2099\n", "Upload orders")
    expect(planner.button("Use this mapping")).to_be_disabled()
    planner.click_label("Day first")
    planner.sees("due 2099-04-03")
    planner.press("Use this mapping")
    planner.press("Start then")
    planner.press("For one piece")
    planner.sees_no("What are the operations' times for?")
    orders = planner.grid("orders")
    orders.type_in(0, 4, "02/04/2099")
    planner.sees("02/04/2099 is 2099-04-02")
    planner.press("Day first")
    orders.shows(0, "J1", "", "10", "", "2099-04-02")
    orders.cell(0, 4).click()
    orders.root.get_by_title("Pick a date").fill("2099-04-05")
    orders.type_in(0, 2, "0")
    expect(orders.cell(0, 2)).to_have_attribute("aria-invalid", "true")
    planner.press("Undo")
    planner.sees_no("Mend this")
    jobset = downloaded(planner)
    assert jobset.clock.at(jobset.order_of("J1").due) == datetime(2099, 4, 6)
    assert jobset.operations[0].alternates[0] == ("M1", 60)

    planner.page.keyboard.press("Escape")
    planner.upload("next.csv", b"Order,Qty,Due date\nJ2,5,06/07/2099\n", "Upload orders")
    orders.shows(0, "J2", "", "5", "", "2099-07-06")


def test_a_pattern_and_two_matrices_outlive_the_job_set(visit):
    planner = visit()
    planner.tab("Shop")
    planner.unfold("availability")
    planner.cell(0, 0, "availability").click()
    planner.grid("availability").keys("machine\tM1\t\t15\n", delay=60)  # across its new title
    planner.sees("1 availability rule")
    planner.grid("availability").shows(0, "machine", "M1", "", "15")
    planner.unfold("shifts")
    planner.press("Two shifts")
    planner.sees("Shifts (2)")
    planner.unfold("changeovers")
    planner.choose("Show changeovers as", "Matrix for all machines")
    changeovers = planner.grid("changeovers")
    expect(changeovers.header(2)).to_have_text("J1")
    changeovers.paste(1, 2, "\t45\r\n30\t\r\n")
    planner.sees("Changeovers (2)")
    planner.unfold("moves")
    planner.choose("Show moves as", "Matrix for tools")
    expect(planner.grid("moves").header(2)).to_have_text("M1")
    planner.type_in(1, 3, "12", "moves")
    planner.sees("Moves (1)")

    planner.upload("next.csv", b"job,operation,tool,machine,time\nJ1,1,T1,M1,4\nJ2,1,T1,M2,5\n")
    planner.sees(re.compile("Kept from before: Shifts, Changeovers, Moves"))
    jobset = downloaded(planner)
    assert [shift.end for shift in jobset.shifts] == [time(14), time(22)]
    assert [jobset.changeover_times.between("M1", *p) for p in [("J1", "J2"), ("J2", "J1")]] == [
        45,
        30,
    ]
    assert jobset.move_times.between("tool", "M1", "M2") == 12
    planner.page.keyboard.press("Escape")
    planner.press("Leave out")
    planner.sees_no("Shifts (2)")
