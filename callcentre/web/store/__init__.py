"""What every worker shares: the database, and each kind of thing that is kept in it."""
