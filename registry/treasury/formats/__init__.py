"""Bank formats, one a module. No database."""
