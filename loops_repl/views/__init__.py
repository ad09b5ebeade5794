"""Results as text, and as HTML or SVG for notebooks. Users' text stays text in each form."""
