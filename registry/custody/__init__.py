"""Securities on sub-accounts: holdings, depository orders and statements."""
