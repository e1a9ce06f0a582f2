"""The relief of stones and joints."""
