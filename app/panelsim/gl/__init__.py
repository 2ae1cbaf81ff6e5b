"""OpenGL plumbing: the context, shader files, passes and render targets."""
