"""Track plans and locking tables as SVG."""
