"""One file for each device. Each adds its variables and rules to a station's rule set."""
