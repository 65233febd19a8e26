"""The grain market's documents, which have a header and replies of their own."""
