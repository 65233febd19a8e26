"""Bytes into typed lines and back, one module a format. No database."""
