"""From differential or difference equations to a state-space model."""
