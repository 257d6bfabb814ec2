"""Where photos and issued PDFs are kept."""

from functools import partial
from pathlib import Path
from typing import Any

from django.core.files import File
from django.core.files.storage import FileSystemStorage

from slewlog.disk import patiently, sync_file, sync_folder


class DurableStorage(FileSystemStorage):
    """A file is on the disk before a row names it, and a failed write leaves nothing behind."""

    def _save(self, name: str, content: File[Any]) -> str:
        try:
            name = str(super()._save(name, content))  # type: ignore[misc]
            sync_file(Path(self.path(name)))
        except OSError:
            # `name` was free a moment ago. If it is whole, it may be another request's.
            if self.exists(name) and self.size(name) < content.size:
                self.delete(name)
            raise
        for folder in Path(name).parents:
            sync_folder(Path(self.location, folder))
        return name

    def delete(self, name: str) -> None:
        patiently(partial(super().delete, name))
