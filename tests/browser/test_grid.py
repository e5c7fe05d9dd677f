"""The grid behaves as a spreadsheet does."""

from playwright.sync_api import expect

from scheduler.files import load_jobset

M1 = 4


def downloaded(planner):
    planner.press("Download")
    return load_jobset(planner.download("Download job set CSV"), "edited.csv")


def test_keys_type_move_copy_and_remove(visit):
    planner = visit()
    grid, keyboard = planner.grid(), planner.page.keyboard
    grid.cell(13, 0).click()
    # Slow enough for the page to be redrawn between the keys of a word.
    grid.keys("Welle ä\t10\tT1\t\t4\nWelle ä\t20\t\t\t\t5\n", delay=40)
    planner.sees("6 jobs, 15 operations")
    grid.shows(14, "Welle ä", "20", "", "", "", "5")

    for key in "ArrowUp", "Shift+Space", "Control+c", "ArrowDown", "Control+v":
        keyboard.press(key)
    planner.sees("Mend this")  # the same operation twice
    keyboard.press("Control+z")
    planner.sees_no("Mend this")
    grid.number(0).click()
    grid.number(2).click(modifiers=["Shift"])
    keyboard.press("Delete")
    planner.sees("5 jobs, 12 operations")
    grid.cell(0, 0).click(button="right")
    planner.page.get_by_role("menuitem", name="Insert rows").click()
    grid.keys("First\t1\t\t\t2\n")
    grid.header(M1).dblclick()
    grid.keys(" lathe\n")
    expect(grid.cell(1, 3)).to_have_text("M1 lathe")
    jobset = downloaded(planner)
    assert jobset.jobs == ("First", "J2", "J3", "J4", "J5", "Welle ä")
    assert jobset.operations[0].alternates == (("M1 lathe", 2),)


def test_pasted_blocks_add_rows_and_machines(visit):
    planner = visit()
    grid = planner.grid()
    grid.paste(13, 0, 'J6\t1\tT1\tM1\t4\r\nJ6\t2\t\tM2\t\t5\r\n"J ""7"""\t1\t\t\t6\r\n')
    planner.sees("7 jobs, 16 operations")
    grid.shows(15, 'J "7"', "1", "", "", "6")

    planner.press("Empty table")
    planner.sees("Give each operation a row")
    grid.paste(0, 0, "A\t1\tT1\tM1\t1\t2\t3\t4\t5\r\nB\t1\tT1\tM5\t\t\t\t\t9\r\n")
    planner.sees("2 jobs, 2 operations, 5 machines")
    grid.paste(2, 0, "Job\tOperation\tMachine\tTime\r\nC\t1\tSaw\t7\r\nC\t2\tM4\t8\r\n")
    planner.sees("3 jobs, 4 operations, 6 machines")
    grid.shows(3, "C", "2", "", "M4", "", "", "", "8")

    planner.tab("Orders")
    orders = planner.grid("orders")
    orders.paste(0, 5, "2\t\tlost\r\n")
    planner.sees("Nothing was pasted: the block has 3 columns")
    orders.shows(0, *[""] * 7)


def test_many_machines_stand_side_by_side_and_mistakes_are_marked(visit):
    planner = visit()
    planner.choose("Sample", "Gearbox shop (invented)")
    grid = planner.grid()
    expect(grid.header(3)).to_have_text("Machine")
    grid.cell(0, 4).click()
    planner.page.keyboard.press("Control+ArrowDown")
    grid.keys("soon\n")
    planner.sees("Row 300")
    planner.page.keyboard.press("Control+Home")
    planner.press("Go to the next mistake")
    expect(grid.number(299)).to_have_text("300")
    expect(grid.cell(299, 4)).to_have_attribute("aria-invalid", "true")
    grid.keys("17\tLaser\t3\n")
    planner.sees("300 operations, 12 machines")
    planner.tab("Orders")
    planner.sees("List the jobs")
    planner.tab("Operations")
    expect(grid.cell(299, 0)).to_be_in_viewport()
    alternates = downloaded(planner).operations[-1].alternates
    assert alternates[0].time == 17
    assert ("Laser", 3) in alternates
