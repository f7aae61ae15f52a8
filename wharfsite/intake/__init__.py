"""The one path from a user's file to typed rows.

    bytes --containers--> sheets --finding, mapping, blocks--> rows under headings --values--> typed rows

A kind of upload declares its columns (`columns`). Every stage writes to one `Report`: what is wrong, what needs an
answer, what was inferred, and, in its `ledger`, what became of each cell.
"""
