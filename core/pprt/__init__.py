"""The tools that go from effect zones to the hazard study and the PPRT. `compute` holds their work."""
