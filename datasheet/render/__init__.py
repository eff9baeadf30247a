"""From a Design to HTML and PDF."""
