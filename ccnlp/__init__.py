"""Launch points for Ipopt by constraint consensus."""

__version__ = "0.1.0"
