"""The release. It stands on the lowest floor, since every output names it."""

__version__ = "0.1.0"
