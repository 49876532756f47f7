"""From plates and an orbit to the table of residuals, its summary and its doubts."""
