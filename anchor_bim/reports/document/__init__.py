"""What the page and the PDF say, as blocks that each lays out in its own way."""
