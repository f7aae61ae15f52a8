"""What should be there, and does it carry its loads?"""
