"""Working the railway: stations in motion, the command language and the planner."""
