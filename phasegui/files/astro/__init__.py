"""The self-describing tables that astropy reads: FITS, VOTable and ECSV."""
