"""The brokers and banks that the house serves."""
