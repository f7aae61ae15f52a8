"""Tables that users keep by hand. One declaration gives each its form, list, API route and workbook sheet."""
