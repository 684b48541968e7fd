"""Where the work is done: here or on workers, with finished chunks kept for a resumed run."""
