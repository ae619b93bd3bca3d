"""Import: from a file to the plan."""
