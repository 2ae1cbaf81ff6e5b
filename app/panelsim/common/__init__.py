"""What every part may use: colour spaces, the package's own files, and text decoding."""
