"""From a joint path to the quickest motion along it."""
