"""Subjects: the algorithms that an audit can run."""
