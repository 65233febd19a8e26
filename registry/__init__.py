"""What the house knows, and its rules. It knows nothing of messages."""
