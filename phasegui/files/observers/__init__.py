"""The formats in which observers report positions: IOD, UK, RDE, MPC and ADES, and the tables of JPL Horizons."""
