"""One file per phenomenon: its parameters, and how physics becomes zones."""
