"""The `loops-test` command. `cli` reads the `arguments`, and chooses the kind of test.

Each folder imports only those below it.

    against/   compares another interpreter with ours; generates and shrinks programs
    grading/   finds submissions, runs workers, and writes marks and feedback
    cases/     reads cases and `expect` comments, and judges one program in a session
"""
