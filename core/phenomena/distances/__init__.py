"""How distances computed elsewhere become zones."""
