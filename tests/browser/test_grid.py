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
    grid.paste(0, 0, "A\t1\tT1\t6\t8\n")
    planner.sees("the block has times, but names no machines")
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


def test_undo_redo_and_typing_ahead_of_them(visit):
    planner = visit()
    grid, keyboard = planner.grid(), planner.page.keyboard
    grid.type_in(13, 0, "J6\t1\t\t\t4")
    planner.sees("6 jobs, 14 operations")
    keyboard.press("ArrowUp")
    for redo in "Control+Shift+Z", "Control+y":
        keyboard.press("Control+z")
        grid.shows(13, "J6", "1", "", "", "")
        keyboard.press(redo)
        grid.shows(13, "J6", "1", "", "", "4")

    grid.cell(13, M1).click()
    for time in "5", "5":  # the second is what the cell still shows
        keyboard.press("Control+z")
        grid.keys(time + "\t")
        keyboard.press("ArrowLeft")
    grid.type_in(14, 0, "J7\t1\t\t\t2")
    planner.sees("7 jobs, 15 operations")
    grid.shows(13, "J6", "1", "", "", "5")
    planner.sees_no("other version")


def test_tab_leaves_at_either_end(visit):
    planner = visit()
    grid, keyboard = planner.grid(), planner.page.keyboard
    inside = grid.root.locator(":focus")
    grid.cell(1, 0).click()
    keyboard.press("Shift+Tab")
    expect(inside).to_have_attribute("aria-label", "+, row 1: ")
    for key in "Home", "Shift+Tab":
        keyboard.press(key)
    expect(inside).to_have_count(0)
    keyboard.press("Tab")
    keyboard.press("Control+End")
    grid.keys("9\t\t")  # after typing, on to a new row
    expect(inside).to_have_attribute("aria-label", "Job, row 14: ")
    keyboard.press("End")
    grid.keys("\t\t")
    expect(inside).to_have_count(0)


def test_a_pasted_block_finds_its_columns(visit):
    planner = visit()
    grid = planner.grid()
    grid.paste(13, 0, "J6\t1\tT1\t6\t8\t\r\nJ6\t2\tT2\t\t12\t10\r\n")
    planner.sees("The block has no Primary")
    planner.sees("6 jobs, 15 operations, 4 machines")
    grid.shows(13, "J6", "1", "T1", "", "6", "8", "")
    grid.shows(14, "J6", "2", "T2", "", "", "12", "10")

    grid.paste(15, 0, "Order\tStep\tSaw\t5-axis mill\tLathe\nA\t1\t3\t\t4\nA\t2\t\t5\t\n")
    planner.sees("7 jobs, 17 operations, 7 machines")
    for column, machine in enumerate(["Saw", "5-axis mill", "Lathe"], M1 + 4):
        expect(grid.header(column)).to_have_text(machine)
