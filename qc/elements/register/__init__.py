"""The register of elements, and a precast one's way from casting to installation."""
