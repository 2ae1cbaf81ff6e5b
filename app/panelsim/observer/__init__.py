"""What an eye, a pursuit camera or a loupe makes of the light, on the monitor of the user."""
