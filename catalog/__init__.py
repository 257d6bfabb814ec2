"""What makers publish: models, limits, torques, intervals and units."""
