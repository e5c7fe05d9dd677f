"""Run uses the settings that are on the page, or does not start."""

from playwright.sync_api import expect


def test_a_refused_setting_holds_run_back_until_it_is_mended(planner):
    planner.field("Population").fill("2")
    planner.press("Run")  # which is also what hands the number in
    planner.sees("The population is 2.")
    expect(planner.button("Run")).to_be_disabled()
    expect(planner.field("Population")).to_have_value("2")
    planner.fill("Generations", 7.5)
    planner.sees("The number of generations is 7.5.")
    planner.fill("Population", 20)
    planner.sees_no("The population is")
    planner.fill("Generations", 7)
    planner.run(1)
    planner.sees("7 generations")


def test_generations_are_empty_where_only_the_time_limit_counts(planner):
    planner.setting("Local search")
    generations = planner.field("Generations")
    expect(generations).to_have_attribute("placeholder", "No limit")
    expect(generations).to_have_value("")
    for typed in 5, 0, "":
        planner.fill("Generations", typed)
        expect(planner.button("Run")).to_be_enabled(enabled=typed != 0)
    planner.setting("Local search")
    expect(generations).to_have_value("60")
