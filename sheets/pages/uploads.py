"""Keeps an uploaded file while it is previewed and stored."""

import datetime
import shutil

from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone

from fleet.models import User
from fleet.text import mend_text
from inspections.models.sheet_upload import SheetUpload, uploads_folder

KEPT_FOR = datetime.timedelta(days=1)


def save_upload(file: UploadedFile[bytes], user: User) -> SheetUpload:
    _clear_old()
    upload = SheetUpload(user=user, file_name=mend_text(file.name or "")[-255:])
    upload.folder.mkdir(parents=True)
    with upload.file.open("wb") as saved:
        saved.writelines(file.chunks())
    upload.save()
    return upload


def _clear_old() -> None:
    before = timezone.now() - KEPT_FOR
    SheetUpload.objects.filter(changed_at__lt=before).delete()
    kept = {pk.hex for pk in SheetUpload.objects.values_list("pk", flat=True)}
    for folder in uploads_folder().glob("*/"):
        if folder.name not in kept and folder.stat().st_mtime < before.timestamp():
            shutil.rmtree(folder, ignore_errors=True)
