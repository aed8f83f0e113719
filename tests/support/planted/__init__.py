"""Engines that go wrong on purpose. A worker imports them by name, as it does the real ones."""
