"""`verify`: an unbounded proof of safety, over the rule set that the game runs."""
