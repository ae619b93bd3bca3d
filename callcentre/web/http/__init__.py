"""What stands between a request and the Dash app: guards, sign-in, logs and plain routes."""
