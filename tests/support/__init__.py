"""What the tests share. Nothing here imports Rehue: a reference that shares its code would prove nothing."""
