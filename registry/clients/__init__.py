"""Participants' clients, one record for each short code."""
