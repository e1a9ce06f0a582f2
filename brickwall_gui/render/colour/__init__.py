"""The colour and roughness of stones and joints."""
