"""When each task of a ring falls due. Pure: no database, no clock."""
