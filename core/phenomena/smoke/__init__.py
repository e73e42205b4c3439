"""The smoke of a fire: its source, and the zones of its plume."""
