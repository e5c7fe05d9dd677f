from dashboard.charts import convergence as charts
from dashboard.charts.convergence import Curve
from scheduler import Progress
from tests.dashboard.charts.examples import checked

convergence_overlay = checked(charts.convergence_overlay)


def convergence(history, revision="", unit=None, **options):
    return checked(charts.convergence)(Curve(revision, history, unit), **options)


def history(*bests):
    return [Progress(generation, best, best + 2, 0, 0) for generation, best in enumerate(bests)]


def lines(figure):
    return {t.name: (list(t.x), list(t.y)) for t in figure.data}


def test_the_lines_the_bound_and_the_best_generation():
    assert lines(convergence(history(45, 42, 42), lower_bound=39)) == {
        "Best makespan": ([0, 1, 2], [45, 42, 42]),
        "Population mean": ([0, 1, 2], [47, 44, 44]),
        "Lower bound 39": ([0, 2], [39, 39]),
        "42 found at generation 1": ([1], [42]),
    }


def test_an_empty_history_gives_the_frame_that_the_run_then_fills():
    empty, later = convergence([], revision="7"), convergence(history(45, 44), revision="7")
    assert list(lines(empty)) == ["Best makespan", "Population mean"]
    assert empty.layout.uirevision == later.layout.uirevision


def test_a_later_report_of_a_generation_replaces_the_earlier():
    steps = [*history(45, 44), Progress(1, 43, 44, 0, 0)]
    assert lines(convergence(steps))["Best makespan"] == ([0, 1], [45, 43])


def test_100000_generations_are_thinned_without_losing_the_best():
    drawn = lines(convergence(history(*(max(200_000 - g, 122_223) for g in range(100_001)))))
    generations, _ = drawn["Best makespan"]
    assert len(generations) < 1_250
    assert (generations[0], generations[-1]) == (0, 100_000)
    assert drawn["122223 found at generation 77,777"] == ([77_777], [122_223])


def test_runs_are_overlaid_under_their_own_names():
    curves = [Curve("<b>", history(45, 42)), Curve("B", history(50)), Curve("C", [])]
    drawn = lines(convergence_overlay(curves))
    assert drawn["&#60;b&#62;: best makespan"] == ([0, 1], [45, 42])
    assert drawn["B: population mean"] == ([0], [52])


def test_the_plot_names_what_is_minimised():
    figure = convergence(history(45, 42), objective="lateness")
    assert "Best lateness" in lines(figure)
    assert figure.layout.yaxis.title.text == "Lateness"
    assert figure.layout.xaxis.title.text == "Generation (best found at 1)"


def test_a_random_starts_lateness_does_not_flatten_the_curves():
    steps = [Progress(0, 45, 9_000, 0, 0), *history(45, 44, 30)[1:]]
    assert convergence(steps, objective="lateness").layout.yaxis.range == (0, 69)
    assert convergence(steps).layout.yaxis.range is None


def test_times_with_a_unit_are_in_the_planners_words():
    figure = convergence(history(6000, 5510.04), unit="minutes", lower_bound=5510.04)
    assert (figure.data[0].y[0], figure.layout.yaxis.ticksuffix) == (100, " h")
    assert figure.data[0].hovertext == ("4 days 4 h", "3 days 20 h")
    assert "Lower bound 3 days 19 h" in lines(figure)


def test_runs_in_other_units_share_one_axis():
    curves = [Curve("A", history(10), "hours"), Curve("B", history(600), "minutes")]
    drawn = lines(convergence_overlay(curves))
    assert drawn["A: best makespan"] == drawn["B: best makespan"] == ([0], [10])
