"""One archive of a site's database and files, which any later version restores, on either database."""
