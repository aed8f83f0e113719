"""Writing files, whole or not at all."""

import json
import os
import stat
from collections.abc import Mapping
from pathlib import Path

from reference.files.instances import instance_to_json
from reference.files.schedules import schedule_to_json
from reference.files.source import FilePath
from reference.problems import InputError, Instance, Schedule

_encode = json.JSONEncoder(ensure_ascii=False).encode
_CURES = {FileNotFoundError: "create its folder first", IsADirectoryError: "name a file, not a folder"}


def save(instance_or_schedule: Instance | Schedule | None, path: FilePath) -> None:
    """Write an instance or a schedule as JSON, one job or task a line. None is the schedule `null`."""
    item = instance_or_schedule
    data = instance_to_json(item) if isinstance(item, Instance) else schedule_to_json(item)
    write_whole(path, "null\n" if data is None else laid_out(data))


def laid_out(data: Mapping[str, object]) -> str:
    """JSON that reads and compares well: a line for each field, and for each job or task."""
    return _laid_out(data, "") + "\n"


def write_whole(path: FilePath, content: str | bytes) -> None:
    """Write `content`, text as UTF-8. If that fails or is interrupted, the old file is left as it was."""
    encoded = content.encode() if isinstance(content, str) else content
    target = Path(path)
    try:
        if target.exists() and not target.is_file():
            # A pipe or a device, such as /dev/stdout, must not be replaced.
            target.write_bytes(encoded)
        else:
            _replace(Path(os.path.realpath(target)), encoded)
    except OSError as error:
        cure = _CURES.get(type(error), "choose a place where you may write, with free space")
        raise InputError(f"cannot be written ({error.strerror}); {cure}", where=os.fspath(path)) from None


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".schedcheck-{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _laid_out(value: object, margin: str) -> str:
    inner = margin + "  "
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + _encode(item) for item in value) + f"\n{margin}]"
    if isinstance(value, dict) and value:
        fields = (f"{inner}{_encode(key)}: {_laid_out(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(fields) + f"\n{margin}}}"
    return _encode(value)
