"""Refuse work that may not fit in memory, since FLINT aborts the interpreter when it runs out."""

import os
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from stokes_sym.errors import LimitError

_SHARE = 0.8  # the rest is for what is allocated between two checks
_MEMBERSHIP, _CGROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def check_memory(needed: int = 0) -> None:
    """Refuse to go on unless so many more bytes fit well within every limit on this process."""
    for cause, used, limit in _limits():
        if used + needed > _SHARE * limit:
            raise LimitError(
                f"the algebra is about to run out of memory: {cause} allows {limit / 1e9:.2g} GB. "
                "Lower the order, or put numbers in place of some parameters"
            )


def _limits() -> Iterator[tuple[str, int, int]]:
    """Yield the cause of each limit, the bytes in use that count against it, and its size."""
    if sys.platform == "linux":  # elsewhere, the limit on terms has to serve alone
        import resource

        try:
            pages = Path("/proc/self/statm").read_bytes().split()
        except OSError:
            return
        page = resource.getpagesize()
        mapped, resident, data = (int(pages[i]) * page for i in (0, 1, 5))
        yield "this machine", resident, os.sysconf("SC_PHYS_PAGES") * page
        for cause, used, kind in (
            ("ulimit -v", mapped, resource.RLIMIT_AS),
            ("ulimit -d", data, resource.RLIMIT_DATA),
        ):
            if (limit := resource.getrlimit(kind)[0]) > 0:
                yield cause, used, limit
        for group, limit in _limited_groups(_MEMBERSHIP, _CGROUPS):
            yield "this job's control group", max(resident, _group_use(group)), limit


@cache
def _limited_groups(membership: Path, root: Path) -> list[tuple[Path, int]]:
    """Return each control group round this process that limits memory, in version 1 or 2."""
    found = []
    for line in _text(membership).splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers or "memory" in controllers.split(","):
            own = Path(path.lstrip("/"))
            for part in (own, *own.parents):
                group = root / ("memory" if controllers else "") / part
                limit = _text(group / ("memory.limit_in_bytes" if controllers else "memory.max"))
                if limit.isdigit() and int(limit) < 2**60:  # version 1 has a huge one for none
                    found.append((group, int(limit)))
    return found


def _group_use(group: Path) -> int:
    """Return the bytes that a group's processes hold, less cached files, which can be dropped."""
    lines = map(str.split, _text(group / "memory.stat").splitlines())
    return max((int(line[1]) for line in lines if line[0] in ("anon", "total_rss")), default=0)


def _text(path: Path) -> str:
    try:
        return path.read_text().strip()
    except OSError:
        return ""
