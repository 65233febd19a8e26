"""The cash ledger, and the orders that move money on it."""
