"""Pages: WeasyPrint lays them out, Typst sets their equations, and pikepdf joins the two."""
