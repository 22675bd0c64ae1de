"""IFC in and out. Lengths leave this package in millimetres, and it knows no clause numbers."""
