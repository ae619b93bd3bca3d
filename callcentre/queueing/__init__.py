"""The queue: Erlang's formulas, and the time-varying chain that follows a real day."""
