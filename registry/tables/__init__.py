"""Imports and exports: the one path behind the admin's buttons, `load` and `dump`."""
