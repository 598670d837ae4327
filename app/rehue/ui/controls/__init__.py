"""What the user has chosen, and the controls for it that Home and every panel share."""
