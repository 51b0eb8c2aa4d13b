"""From candidates to solutions: polished on the real chain, distinct, and inside the limits."""
