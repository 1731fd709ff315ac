"""The immutable problem that every algorithm works on."""
