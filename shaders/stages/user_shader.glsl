// The user's own conversion to R, G, B and W.
