"""From what a user saved to text, numbers and trees, with a bound on every size."""
