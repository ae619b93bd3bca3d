"""Turns what a user types, pastes and clicks into a new plan, or a message. No Dash here."""
