"""The world's towns by name, offline, from GeoNames (CC BY 4.0)."""
