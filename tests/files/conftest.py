import pytest

from scheduler import InputError, read_jobset
from scheduler.files import SIDE_TABLES
from tests.files.makers import CLEAN


@pytest.fixture
def read(tmp_path):
    """`read_jobset`, given the files' contents in place of their paths."""

    def saved(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    def read(jobs=CLEAN, **options):
        files = {name: saved(name, text) for name, text in options.items() if name in SIDE_TABLES}
        return read_jobset(saved("jobs", jobs), **options | files)

    return read


@pytest.fixture
def refused(read):
    def refused(*arguments, **options):
        with pytest.raises(InputError) as caught:
            read(*arguments, **options)
        return str(caught.value)

    return refused
