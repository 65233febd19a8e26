"""The grain market's clearing session, and the documents that wait for it."""
