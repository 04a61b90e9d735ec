"""The kernel's records, and the plainest ways to read and change them."""
