"""Today's exchangers, heaters and coolers, as a sheet or a study lists them beside the streams."""
