"""The house's dealings with its bank: statements in, payment files out, entries by hand."""
