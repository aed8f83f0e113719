"""Groups that may be split into lots (Brucker, Kovalyov and Werner)."""
