"""The Residuals figure of the Plates page: its plot, its controls and its summary."""
