"""How records are added, changed and ended, and the log of it."""
