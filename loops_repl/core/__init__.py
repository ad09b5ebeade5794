"""What the languages share. Nothing here knows any one of them."""
