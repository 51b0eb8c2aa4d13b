"""The algebra: from a loop of six joints to the candidates that may close it."""
