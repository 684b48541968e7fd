"""The actions on a member: their statistics, their period and the rule that combines them."""
