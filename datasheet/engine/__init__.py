"""From a job to a Design. The engine knows no HTML and no terminal."""
