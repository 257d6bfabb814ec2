"""One module for each command of `slewlog`."""

from catalog.old_paths import keep_old_paths

keep_old_paths(__name__)
