"""JTJ 292-98, Design and Construction Code for Quay Walls of Sheet Piles (板桩码头设计与施工规范).

The code itself was not seen. Numbers in brackets are those of the formulas in Fu Jiayou's account of it.
"""

STANDARD = "JTJ 292-98"
