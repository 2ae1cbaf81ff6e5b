"""Drive codes that come from elsewhere: reading their files, and comparing two sets. Knows nothing of GL."""
