import pytest

from reference import load


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "jobs"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load(path, **{"machines": 3} | options)

    return read
