"""The parts that pages are built from: theme, cards, inputs and dialogs."""
