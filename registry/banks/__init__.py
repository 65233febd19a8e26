"""The Bank of Russia's directory of BIKs."""
