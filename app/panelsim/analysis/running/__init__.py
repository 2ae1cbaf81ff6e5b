"""How a survey's work gets done: as tasks, in this process or by workers, with a cache in front."""
