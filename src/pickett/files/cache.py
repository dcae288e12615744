"""Where compiled kernels and prepared ground are kept between runs."""

import os
import tempfile
from pathlib import Path

from platformdirs import user_cache_path


def cache_folder(name: str) -> Path:
    """A writable folder under `PICKETT_CACHE`, the user's cache or, failing those, the temp dir."""
    folder = Path(os.environ.get("PICKETT_CACHE") or user_cache_path("pickett")) / name
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return Path(tempfile.mkdtemp(prefix="pickett-"))
    return folder if os.access(folder, os.W_OK) else Path(tempfile.mkdtemp(prefix="pickett-"))
