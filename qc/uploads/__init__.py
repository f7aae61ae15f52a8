"""The kinds of upload that read a site's own forms."""
