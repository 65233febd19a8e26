"""The grain market: position accounts, their questionnaires and positions, and the timetable."""
