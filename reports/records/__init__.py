"""The plain records that a report is made from.

`message`, `checks`, `plot`, `drawing` and `html` import no other folder, so the other packages may use them.
"""
