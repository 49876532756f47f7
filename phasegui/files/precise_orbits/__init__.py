"""Precise orbits: the ILRS's predictions (CPF), and the fitted orbits of the ILRS and the IGS (SP3)."""
