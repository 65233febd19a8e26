from registry.cash.admin import ledger, orders

__all__ = ["ledger", "orders"]
