"""Settings, cases, products and stored inputs, and how they become a connection's values."""
