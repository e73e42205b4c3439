"""What all phenomena share: the common parameters, the sources, the field and the contract's results."""
