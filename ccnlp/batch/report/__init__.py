"""Tables, figures and a web page from a stored batch."""
