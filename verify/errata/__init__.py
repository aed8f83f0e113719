"""Errata: each module holds the `ERRATA` of one paper."""
