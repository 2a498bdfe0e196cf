"""The typed intermediate representation and its printer."""
