"""The Model protocol, residuals and violation, and errors."""
