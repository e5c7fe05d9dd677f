from threading import Event

from scheduler import solve


def solve_until(value, jobset, settings, **options):
    """Ends a search once it has reached the known optimum, which its own bounds may not show."""
    stop = Event()

    def watch(progress):
        if progress.best <= value:
            stop.set()

    return solve(jobset, settings, on_progress=watch, stop=stop, **options)
