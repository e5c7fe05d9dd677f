"""Naming, copying, deleting and finding workspaces."""

import re

from playwright.sync_api import expect

M1 = 4


def in_another_workspace(planner, button):
    before = planner.page.url
    planner.press(button)
    planner.page.wait_for_url(lambda url: url != before)
    planner.sees_no("Workspace name")
    planner.settle()


def open_menu(planner):
    planner.press("Workspace")
    planner.sees("this link is the key")
    planner.settle()


def test_name_copy_and_delete_and_no_other_browser_is_offered_them(visit, server):
    planner = visit()
    link = planner.page.url
    planner.type_in(0, M1, "71")
    planner.sees("(edited)")
    open_menu(planner)
    planner.sees(link.split("?")[1])
    planner.fill("Workspace name", "Week *12*")
    planner.sees("Week *12*")
    in_another_workspace(planner, "Make a copy")
    planner.sees("Copy of Week *12*")
    copy = planner.page.url
    expect(planner.cell(0, M1)).to_have_text("71")

    planner.open(server.url)  # it comes back to the one chosen last
    assert planner.page.url == copy
    open_menu(planner)
    planner.sees(re.compile(r"Week \*12\* 0 runs, last used"))
    planner.press("Delete…")
    in_another_workspace(planner, "Delete it for good")
    planner.sees("has been deleted")
    assert planner.page.url == link

    planner.page.evaluate("key => localStorage.setItem('fms-scheduler-workspace', key)", copy[-32:])
    planner.open(copy)  # as if another browser had deleted the one that this one used last
    planner.sees("The link's workspace is not here")

    stranger = visit(copy)
    stranger.sees("The link's workspace is not here")
    open_menu(stranger)
    stranger.sees("New workspace")
    stranger.sees_no("Week *12*")
