"""Pure functions that judge a history: no database, no clock."""
