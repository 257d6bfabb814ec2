"""Sites, people and roles, machines, and rings."""
