"""How many agents to have in each interval."""
