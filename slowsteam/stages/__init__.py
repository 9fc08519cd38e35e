"""Each stage reads the store, calls the pure parts and writes the store."""
