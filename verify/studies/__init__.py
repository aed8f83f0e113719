"""Studies: many instances and algorithms, with every result kept so that a run can resume."""
