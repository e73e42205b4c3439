"""`python -m effect_zones` is the `effect-zones` command."""

from .core.standalone.command import main

if __name__ == "__main__":
    raise SystemExit(main())
