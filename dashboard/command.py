"""The `fms-dashboard` command."""

import os
import signal
import socket
import sys
import threading
import time
import tomllib
import webbrowser
from collections.abc import Iterator, Mapping
from contextlib import closing
from importlib import import_module
from ipaddress import ip_address
from pathlib import Path
from typing import Annotated, Any

import typer

from dashboard.running.preparing import start_preparing
from dashboard.running.queue import MAX_SOLVES_VARIABLE
from dashboard.server import shared_server
from dashboard.workspace.store import Store, default_path

PACKAGE = Path(__file__).parent
FIRST_PORT = 8501
PORTS_TRIED = 100
LOOPBACK_FOR = {"0.0.0.0": "127.0.0.1", "::": "::1"}
LOCAL_NAMES = ("localhost", "*.localhost", "127.0.0.1", "::1")
SLOW_IMPORTS = ("pandas", "dashboard.charts.gantt.printable")

app = typer.Typer(add_completion=False)


@app.command()
def serve(
    port: Annotated[
        int | None,
        typer.Option(min=1, max=65535, help=f"Default: the first free one from {FIRST_PORT}."),
    ] = None,
    host: Annotated[
        str, typer.Option(help="The address to listen on. 0.0.0.0 lets others in, with no login.")
    ] = "127.0.0.1",
    allow_host: Annotated[
        list[str] | None,
        typer.Option(help="A name by which browsers may ask for it. Other names are refused."),
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open the dashboard in a browser.")] = True,
    max_solves: Annotated[
        int | None,
        typer.Option(
            min=1,
            envvar=MAX_SOLVES_VARIABLE,
            help="Solves at once; others wait. Default: half the cores, and at least 2.",
        ),
    ] = None,
    list_only: Annotated[
        bool, typer.Option("--list", help="Print the link of every stored workspace, and end.")
    ] = False,
) -> None:
    """Start the FMS Scheduler dashboard."""
    if list_only:
        _list_workspaces(_url(host, port or FIRST_PORT))
        return
    port = _free_port(host, port)
    if max_solves:
        os.environ[MAX_SOLVES_VARIABLE] = str(max_solves)

    _compile_ahead()
    import streamlit as st  # slow, and --help does not need it

    from dashboard.streamlit_fixes import apply_streamlit_fixes

    apply_streamlit_fixes()
    options = streamlit_options() | {
        "server.address": host,
        "server.port": port,
        "server.allowedHosts": allowed_hosts(host, allow_host or []),
        "server.headless": True,
        "logger.hideWelcomeMessage": True,
        "logger.level": "warning",
    }
    threading.Thread(target=_welcome, args=(host, port, browser), daemon=True).start()
    for ending in signal.SIGINT, signal.SIGTERM:  # the server raises it again once it has stopped
        signal.signal(ending, lambda *_: sys.exit(0))
    st.App(PACKAGE / "app.py").run(config=options)


def allowed_hosts(host: str, named: list[str]) -> list[str]:
    """Others may know this machine by any name, so on a network only `named` can narrow that."""
    if not (named or _is_loopback(host)):
        return ["*"]
    return [*LOCAL_NAMES, socket.gethostname(), host, *named]


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _compile_ahead() -> None:
    """For the job set that will most likely be opened. Loading from the cache can wait."""
    desk = shared_server().likely_desk()
    if desk.preparing:
        start_preparing(desk.jobset(), desk.settings())


def streamlit_options() -> dict[str, Any]:
    """The settings in `.streamlit/`: inside the package when installed, beside it in a checkout."""
    places = (folder / ".streamlit" / "config.toml" for folder in (PACKAGE, PACKAGE.parent))
    config = next(path for path in places if path.is_file())
    return dict(_flattened(tomllib.loads(config.read_text(encoding="utf-8"))))


def _flattened(section: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in section.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def _free_port(host: str, wanted: int | None) -> int:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in [wanted] if wanted else range(FIRST_PORT, FIRST_PORT + PORTS_TRIED):
        try:
            socket.create_server((host, port), family=family).close()
        except OSError as error:
            cause = error.strerror
        else:
            return port
    typer.echo(
        f"Cannot listen on {host}, port {wanted or FIRST_PORT}: {cause}. "
        "Choose another --port or --host.",
        err=True,
    )
    raise typer.Exit(2)


def _url(host: str, port: int) -> str:
    reachable = LOOPBACK_FOR.get(host, host)
    return f"http://[{reachable}]:{port}" if ":" in reachable else f"http://{reachable}:{port}"


def _list_workspaces(url: str) -> None:
    path, workspaces, problem = default_path(), [], None
    if path.exists():
        with closing(Store(path)) as store:
            workspaces, problem = store.list_workspaces(), store.problem
    for each in workspaces:
        heading = f"{each.name} ({each.title})" if each.name else each.title
        shown = "".join(letter if letter.isprintable() else " " for letter in heading)
        typer.echo(f"{shown}: {each.use}\n  {url}/?workspace={each.id}")
    if problem:
        typer.echo(problem, err=True)
        raise typer.Exit(0 if workspaces else 2)
    if not workspaces:
        typer.echo(f"There is no workspace in {path}.")


def _welcome(host: str, port: int, browser: bool) -> None:
    while not _listening(LOOPBACK_FOR.get(host, host), port):
        time.sleep(0.05)
    url = _url(host, port)
    typer.echo(f"FMS Scheduler is at {url} (Ctrl-C ends it).")
    if not _is_loopback(host):
        typer.echo(f"It listens on {host} and has no login: whoever can reach it can use it.")
    if browser:
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    for module in SLOW_IMPORTS:  # while the browser is still fetching its own scripts
        import_module(module)


def _listening(host: str, port: int) -> bool:
    try:
        socket.create_connection((host, port), timeout=1).close()
    except OSError:
        return False
    return True
