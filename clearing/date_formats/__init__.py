"""Short dates, which fit in tables."""
