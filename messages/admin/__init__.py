from messages.admin import documents, sessions

__all__ = ["documents", "sessions"]
