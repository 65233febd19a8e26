from registry.custody.admin import holdings, orders

__all__ = ["holdings", "orders"]
