"""How a staffing fares when the day goes wrong."""
