c = get_config()  # noqa: F821 - nbgrader supplies it

c.ClearSolutions.code_stub = {
    "loops": "// YOUR CODE HERE",
    "miniool": "// YOUR CODE HERE",
    "cool": "-- YOUR CODE HERE",
    "jset": "// YOUR CODE HERE",
}
c.Execute.timeout = 5
