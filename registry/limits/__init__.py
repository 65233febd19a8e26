"""What a TCA allows for settling defaults: limits, and identifiers at other venues."""
