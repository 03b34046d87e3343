"""Puts evaluated sections into the outline and checks them. Knows nothing of HTML or PDF."""
