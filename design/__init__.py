"""What should be there, and does it carry its loads?"""

from wharfsite.moves import keep_old_paths

keep_old_paths()
