"""Tests many programs: submissions by their cases (`command`), or files by their `expectations`.

`submissions` divides the `entries` of a download among the students, by the names that `platforms`
give. `search` finds each student's programs, and `marks` runs the cases on them. `summary` shows
the results through a `report`, and `gradebook` and `feedback` write them. A student's interpreter
is copied by `projects` instead, and marked in `against/`.

Every run goes to a `pool` of `worker` processes, which `capacity` sizes.
"""
