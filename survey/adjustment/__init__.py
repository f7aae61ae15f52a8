"""Least-squares adjustment of levelling, plane and 3D networks. X is north, Y is east, and angles run clockwise."""
