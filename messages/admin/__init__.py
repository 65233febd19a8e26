from messages.admin import documents, sessions, statuses

__all__ = ["documents", "sessions", "statuses"]
