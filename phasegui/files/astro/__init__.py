"""The self-describing tables that astropy reads: FITS, VOTable, ECSV, IPAC and CDS.

astropy is slow to load, so it is imported only once a file is known to need it.
"""
