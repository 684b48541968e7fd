"""The plain records that a report is made from.

`message`, `checks`, `plot` and `drawing` import nothing else of ours, so `codes` and `members` may use them.
"""
