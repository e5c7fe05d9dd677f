"""Starts a module of the library as a process. Unlike `multiprocessing`, it needs no main guard."""

import os
import subprocess
import sys
from pathlib import Path


def start_module(
    module: str, *arguments: str, piped: bool = False, **variables: str
) -> subprocess.Popen[bytes]:
    """It imports what this process would, and nothing from the working folder besides."""
    path = os.pathsep.join([str(Path(__file__).parents[3]), *map(str, filter(None, sys.path))])
    stream = subprocess.PIPE if piped else subprocess.DEVNULL
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module, *arguments],
        env=os.environ | {"PYTHONPATH": path} | variables,
        stdin=stream,
        stdout=stream,
        stderr=subprocess.DEVNULL,
    )
