from hypothesis import HealthCheck, settings

# The same examples on every run. The first call may have to compile the engine, so no deadline.
settings.register_profile(
    "repeatable",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("repeatable")
