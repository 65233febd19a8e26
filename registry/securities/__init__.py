"""The directory of securities."""
