"""Lower bounds, and the flows that they rest on."""
