"""Trading and clearing accounts."""
