"""Is it good enough, and who said so?"""

from wharfsite.moves import keep_old_paths

keep_old_paths()
