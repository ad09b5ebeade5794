"""The `.cl-type` format, in which the course's type checker hands a program to its interpreter."""
