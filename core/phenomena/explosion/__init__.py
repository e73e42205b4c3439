"""How explosions become zones."""
