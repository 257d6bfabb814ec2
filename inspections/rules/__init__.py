"""Pure functions that judge a history: no database, no clock."""

from catalog.old_paths import keep_old_paths

keep_old_paths(__name__)
