"""The HTTP service and its web page. It holds no engineering: every number comes from the public API."""
