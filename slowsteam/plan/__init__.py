"""From a network, its curves and a scenario to a checked plan with a bound."""
