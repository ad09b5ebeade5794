"""What a Jupyter kernel says, whether it runs on a desktop or on the site.

`replies` answers each request. A running cell's console is in `cell`, and publishes through
`outbox`. Nothing here needs ipykernel or threads.
"""
