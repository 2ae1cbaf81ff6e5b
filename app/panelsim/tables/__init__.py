"""The files that describe a panel: overdrive tables, response times and spectra."""
