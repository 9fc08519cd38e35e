"""The private store and the published snapshot."""
