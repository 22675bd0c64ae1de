"""Sample models, and the builder that the tests also use to write IFC files."""
