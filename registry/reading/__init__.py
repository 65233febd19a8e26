"""Saved files into typed rows, for messages and tables alike. No database."""
