"""The one path from a user's file to typed rows.

    bytes --containers--> sheets --finding--> blocks of rows under headings --values--> rows

A kind of upload declares its columns (`columns`). Every stage writes to one `Report`: what is wrong, what needs an
answer, what was inferred, and what became of each row.
"""
